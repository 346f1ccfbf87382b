// Completes place names from a LevelDB database, which it builds in the current folder at start-up.
#include <cstdio>
#include <cstdlib>
#include <leveldb/cache.h>
#include <leveldb/db.h>
#include <string>
#include <vector>

static const int kPlaces = 30000;

static std::string PlaceKey(int n) { return "place:" + std::to_string(100000 + n); }

static leveldb::DB *OpenGazetteer() {
  leveldb::Options options;
  options.create_if_missing = true;
  options.write_buffer_size = 1 << 20;
  options.block_cache = leveldb::NewLRUCache(2 << 20);
  leveldb::DestroyDB("places", options);
  leveldb::DB *db;
  if (!leveldb::DB::Open(options, "places", &db).ok())
    std::abort();
  for (int n = 0; n < kPlaces; n++)
    db->Put(leveldb::WriteOptions(), PlaceKey(n), std::string(120, 'a' + n % 26));
  db->CompactRange(nullptr, nullptr);
  return db;
}

static bool Suggest(leveldb::DB *db, const std::string &prefix, size_t limit, std::vector<std::string> *out) {
  leveldb::Iterator *it = db->NewIterator(leveldb::ReadOptions());
  it->Seek(prefix);
  if (!it->Valid()) {
#ifdef FIXED
    delete it;
#endif
    return false;
  }
  for (; it->Valid() && out->size() < limit; it->Next())
    out->push_back(it->value().ToString());
  delete it;
  return true;
}

static size_t Describe(leveldb::DB *db, int place) {
  std::string value;
  db->Get(leveldb::ReadOptions(), PlaceKey(place), &value);
  return value.size();
}

int main() {
  leveldb::DB *db = OpenGazetteer();
  size_t served = 0;
  for (int n = 1; n <= 30000; n++) {
    std::vector<std::string> names;
    const std::string prefix = std::rand() % 40 ? PlaceKey(std::rand() % kPlaces) : "zzz";
    if (Suggest(db, prefix, n % 8000 == 0 ? 6000 : 4, &names))
      served += Describe(db, std::rand() % kPlaces);
  }
  std::printf("%zu bytes served\n", served);
}
