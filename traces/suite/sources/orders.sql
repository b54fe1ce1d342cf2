-- Looks up parts by their key, the low ones most often.
PRAGMA cache_size = -200000;
CREATE TABLE part(id INTEGER PRIMARY KEY, price, note);
INSERT INTO part SELECT value, value % 997, zeroblob(100) FROM generate_series(1, 100000);
SELECT sum(price) FROM generate_series(1, 50000000)
  CROSS JOIN part ON id = 1 + (value * value % 1000003 % 100000) * (value * 48271 % 100003) / 100003;
