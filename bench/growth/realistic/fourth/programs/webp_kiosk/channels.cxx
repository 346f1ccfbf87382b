#include "channels.hxx"
#include <muParser.h>

namespace {

class CDirect : public IChannel {
  double Sample(double raw) override { return raw; }
};

class CFormula : public IChannel {
public:
  explicit CFormula(const std::string &text) { //@1 CFormula
    m_parser.DefineVar("x", &m_x); //@1 CFormula
    m_parser.SetExpr(text); //@1 CFormula
  }
  double Sample(double raw) override {
    m_x = raw;
    return m_parser.Eval(); //@1+ Sample
  }

private:
  double m_x = 0;
  mu::Parser m_parser;
};

} // namespace

std::unique_ptr<IChannel> ChannelFactory::FromSpec(const std::string &spec) {
  if (spec.empty())
    return std::make_unique<CDirect>();
  return std::make_unique<CFormula>(spec); //@1+ FromSpec
}
