/* Scans uploaded tar files and notes links that point outside them. Such uploads begin after mid-run. */
#include <archive.h>
#include <archive_entry.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

struct verdict {
  TAILQ_ENTRY(verdict) link;
  char *listing;
};

static TAILQ_HEAD(, verdict) verdicts = TAILQ_HEAD_INITIALIZER(verdicts);
static int nverdicts, nflagged;
static unsigned *signatures;

static size_t build_upload(char *buf, size_t cap, int files, int with_links) {
  static const char body[700] = "#!/bin/sh";
  struct archive *a = archive_write_new();
  size_t used;
  archive_write_set_format_ustar(a);
  archive_write_open_memory(a, buf, cap, &used);
  for (int i = 0; i < files; i++) {
    struct archive_entry *e = archive_entry_new();
    int is_link = with_links && rand() % 12 == 0;
    char path[80];
    snprintf(path, sizeof(path), "package/lib/module-%d/file-%d.js", rand() % 500, i);
    archive_entry_set_pathname(e, path);
    archive_entry_set_filetype(e, is_link ? AE_IFLNK : AE_IFREG);
    archive_entry_set_size(e, is_link ? 0 : sizeof(body));
    if (is_link)
      archive_entry_set_symlink(e, "../../shared/node_modules");
    archive_write_header(a, e);
    if (!is_link)
      archive_write_data(a, body, sizeof(body));
    archive_entry_free(e);
  }
  archive_write_free(a);
  return used;
}

static int link_escapes(struct archive_entry *entry) {
  struct archive_entry *resolved = archive_entry_clone(entry);
  archive_entry_set_pathname(resolved, archive_entry_symlink(entry));
  if (strncmp(archive_entry_pathname(resolved), "../", 3) == 0) {
#ifdef FIXED
    archive_entry_free(resolved);
#endif
    return (1);
  }
  archive_entry_free(resolved);
  return (0);
}

static void keep_verdict(const char *listing) {
  struct verdict *v = malloc(sizeof(*v));
  v->listing = strdup(listing);
  TAILQ_INSERT_TAIL(&verdicts, v, link);
  if (++nverdicts > 450) {
    v = TAILQ_FIRST(&verdicts);
    TAILQ_REMOVE(&verdicts, v, link);
    free(v->listing);
    free(v);
    nverdicts--;
  }
}

static void scan_upload(const char *buf, size_t len) {
  struct archive *a = archive_read_new();
  struct archive_entry *entry;
  char *listing, data[1024];
  size_t size;
  FILE *fp = open_memstream(&listing, &size);
  archive_read_support_format_tar(a);
  archive_read_open_memory(a, buf, len);
  while (archive_read_next_header(a, &entry) == ARCHIVE_OK) {
    unsigned hash = 0;
    for (la_ssize_t n = archive_read_data(a, data, sizeof(data)); n > 0; n--)
      hash = hash * 31 + data[n - 1];
    if (archive_entry_filetype(entry) == AE_IFLNK)
      nflagged += link_escapes(entry);
    fprintf(fp, "%s %u\n", archive_entry_pathname(entry), signatures[hash % 300000]);
  }
  fclose(fp);
  keep_verdict(listing);
  free(listing);
  archive_read_free(a);
}

int main(void) {
  signatures = malloc(300000 * sizeof(*signatures));
  for (int i = 0; i < 300000; i++)
    signatures[i] = rand();
  for (int i = 0; i < 2200; i++) {
    int files = i % 600 == 333 ? 400 : 4 + rand() % 16;
    size_t cap = files * 2048 + 20480;
    char *buf = malloc(cap);
    scan_upload(buf, build_upload(buf, cap, files, i > 1300));
    free(buf);
  }
  printf("%d links flagged\n", nflagged);
  return (0);
}
