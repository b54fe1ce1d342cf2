/* store RECORDS: reads and updates of an LMDB database, popular keys most often, until the recorder ends it. */
#include <lmdb.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define BATCH 1000
#define UPDATE_EVERY 20

static char name[16], content[100];
static MDB_val key = {sizeof name, name};

static void check(int status) {
  if (status == 0) return;
  fprintf(stderr, "%s\n", mdb_strerror(status));
  exit(1);
}

/* Hashed, so that popular records lie all over the tree. */
static void name_record(uint64_t record) {
  uint64_t hash = (record + 1) * 0x9e3779b97f4a7c15;
  for (int digit = 0; digit < 16; digit++) name[digit] = "0123456789abcdef"[hash >> (60 - 4 * digit) & 15];
}

static void put(MDB_txn* transaction, MDB_dbi table) {
  MDB_val value = {sizeof content, content};
  check(mdb_put(transaction, table, &key, &value, 0));
}

int main(int argc, char** argv) {
  int records = atoi(argv[1]);
  MDB_env* database;
  MDB_txn* transaction;
  MDB_dbi table;
  check(mdb_env_create(&database));
  check(mdb_env_set_mapsize(database, 1 << 28));
  check(mdb_env_open(database, ".", MDB_NOSYNC | MDB_WRITEMAP, 0600));
  check(mdb_txn_begin(database, NULL, 0, &transaction));
  check(mdb_dbi_open(transaction, NULL, 0, &table));
  for (int record = 0; record < records; record++) {
    name_record(record);
    put(transaction, table);
  }
  for (;;) {
    check(mdb_txn_commit(transaction));
    check(mdb_txn_begin(database, NULL, 0, &transaction));
    for (int request = 0; request < BATCH; request++) {
      MDB_val value;
      name_record((uint64_t)pow(records, drand48()) - 1);
      check(mdb_get(transaction, table, &key, &value));
      content[request % sizeof content] += ((char*)value.mv_data)[value.mv_size - 1];
      if (request % UPDATE_EVERY == 0) put(transaction, table);
    }
  }
}
