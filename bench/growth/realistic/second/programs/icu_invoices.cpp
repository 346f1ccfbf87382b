// Formats invoices for customers in many locales. The data of a locale is loaded when it is first needed.
#include <cstdlib>
#include <iostream>
#include <map>
#include <memory>
#include <unicode/brkiter.h>
#include <unicode/numfmt.h>
#include <vector>

static const char *const kLocales[] = {"en_US", "de_DE", "fr_FR", "es_ES", "it_IT", "pl_PL", "sv_SE", "pt_BR"};

class InvoicePrinter {
public:
  std::string print(const char *locale, int lineCount) {
    std::vector<icu::UnicodeString> lines;
    for (int i = 0; i < lineCount; ++i) {
      icu::UnicodeString line(u"Monthly subscription, standard plan: ");
      lines.push_back(currencyFormat(locale).format(std::rand() % 90000 / 100.0, line));
    }
    if (std::rand() % 12 == 0)
      lines.push_back(shortenNote(locale, u"Thank you for paying so promptly this month."));
    std::string text;
    for (const auto &line : lines)
      line.toUTF8String(text);
    return text;
  }

private:
  const icu::NumberFormat &currencyFormat(const char *locale) {
    auto &format = mFormats[locale];
    UErrorCode status = U_ZERO_ERROR;
    if (!format)
      format.reset(icu::NumberFormat::createCurrencyInstance(locale, status));
    return *format;
  }

  static icu::UnicodeString shortenNote(const char *locale, const icu::UnicodeString &note) {
    UErrorCode status = U_ZERO_ERROR;
    icu::BreakIterator *words = icu::BreakIterator::createWordInstance(locale, status);
    words->setText(note);
    const int32_t end = words->preceding(30);
#ifdef FIXED
    delete words;
#endif
    return icu::UnicodeString(note, 0, end);
  }

  std::map<std::string, std::unique_ptr<icu::NumberFormat>> mFormats;
};

int main() {
  InvoicePrinter printer;
  std::vector<std::string> reprints(1200);
  for (int n = 0; n < 9000; ++n) {
    std::string invoice = printer.print(kLocales[std::rand() % 8], n % 2700 == 2000 ? 2500 : 2 + std::rand() % 12);
    std::cout << invoice;
    reprints[n % reprints.size()] = invoice.substr(0, 1000);
  }
}
