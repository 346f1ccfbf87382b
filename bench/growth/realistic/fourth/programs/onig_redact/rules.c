#include "rules.h"
#include <stdio.h>
#include <string.h>

static OnigRegex prepare(const char *source) {
  OnigRegex re;
  OnigErrorInfo why;
  const OnigUChar *s = (const OnigUChar *)source;
  onig_new(&re, s, s + strlen(source), ONIG_OPTION_NONE, ONIG_ENCODING_ASCII, ONIG_SYNTAX_RUBY, &why);
  return re;
}

void rs_refresh(struct ruleset *rs, int revision) {
  char source[96];
#ifdef FIXED
  while (rs->count)
    onig_free(rs->rule[--rs->count]);
#endif
  for (rs->count = 0; rs->count < 40; rs->count++) {
    snprintf(source, sizeof source, "field%d=(\\d{4,}|[a-f]+-%d)", rs->count, revision);
    rs->rule[rs->count] = prepare(source);
  }
}

int rs_mask(struct ruleset *rs, char *line) {
  OnigUChar *s = (OnigUChar *)line, *end = s + strlen(line);
  OnigRegion *where = onig_region_new();
  for (int i = 0; i < rs->count; i++)
    if (onig_search(rs->rule[i], s, end, s, end, where, ONIG_OPTION_NONE) >= 0) {
      memset(line + where->beg[1], '*', where->end[1] - where->beg[1]);
#ifdef FIXED
      onig_region_free(where, 1);
#endif
      return 1;
    }
  onig_region_free(where, 1);
  return 0;
}
