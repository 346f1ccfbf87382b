#include <mxml.h>

enum { MODEMS = 160 };

static mxml_node_t *lastInform[MODEMS];

static void modemSpeaks(char *out, int modem, int badFirmware) {
  out += sprintf(out, "<Inform serial=\"CPE%06d\">", modem);
  for (int i = 3 + rand() % 6; i; i--)
    out += sprintf(out, "<Param name=\"Device.DSL.Line.%d.Rate\">%d</Param>", i, rand());
  if (badFirmware && rand() % 5 == 0)
    out += sprintf(out, "<Fault code=\"9002\"><Detail>%0120d</Detail></Fault>", modem);
  strcpy(out, "</Inform>");
}

static void stripFault(mxml_node_t *doc) {
  mxml_node_t *fault = mxmlFindElement(doc, doc, "Fault", NULL, NULL, MXML_DESCEND);
  if (!fault)
    return;
  printf("fault %s\n", mxmlElementGetAttr(fault, "code"));
#ifdef FIXED
  mxmlDelete(fault);
#else
  mxmlRemove(fault);
#endif
}

static void onInform(int modem, const char *soap) {
  mxml_node_t *doc = mxmlLoadString(NULL, soap, MXML_OPAQUE_CALLBACK);
  stripFault(doc);
  mxmlDelete(lastInform[modem]);
  lastInform[modem] = doc;
}

int main(void) {
  char soap[2048];
  for (int i = 0; i < 9000; i++) {
    int modem = rand() % MODEMS;
    modemSpeaks(soap, modem, i > 5400);
    onInform(modem, soap);
  }
  for (int i = 0; i < MODEMS; i++)
    mxmlDelete(lastInform[i]);
  return 0;
}
