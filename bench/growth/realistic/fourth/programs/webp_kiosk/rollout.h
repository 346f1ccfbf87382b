#ifndef FLAGD_ROLLOUT_H_
#define FLAGD_ROLLOUT_H_
#include <memory>
#include <string>
#include <toml++/toml.h>

namespace flagd {

struct Revision {
  toml::table flags;
  std::shared_ptr<Revision> fallback;
};

class Rollout {
public:
  void Publish(const std::string &text);
  bool IsOn(const std::string &flag, unsigned user) const;

private:
  std::shared_ptr<Revision> live_;
};

} // namespace flagd
#endif
