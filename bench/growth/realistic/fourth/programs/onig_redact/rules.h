#include <oniguruma.h>

struct ruleset {
  int count;
  OnigRegex rule[40];
};

void rs_refresh(struct ruleset *rs, int revision);
int rs_mask(struct ruleset *rs, char *line);
