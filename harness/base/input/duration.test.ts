import { expect, it } from 'vitest';
import { parseDuration } from './duration.ts';

it.for([
  [90, 90],
  ['90', 90],
  ['.5', 0.5],
  ['1e3', 1000],
  ['1_000', 1000],
  ['2k', 2000],
  ['500ms', 0.5],
  ['5m', 300],
  ['5M', 300],
  [' 30 min ', 1800],
  ['1.5h', 5400],
  ['1h30m', 5400],
  ['2 days 1 hour', 176_400],
  ['4:00:30', 14_430],
  ['2-01:00:00', 176_400],
])('reads %j as %d seconds', ([text, seconds]) => {
  expect(parseDuration(text, '--timeout')).toBe(seconds);
});

it.for(['', '0', '0s', '-5', '-5m', 'soon', '1:30', '1h30', '1,5h', '5 months', '1e999'])('refuses %j', (text) => {
  expect(() => parseDuration(text, '--timeout')).toThrow(`--timeout: "${text}" is not a time`);
});
