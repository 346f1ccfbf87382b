#include "rollout.h"

namespace flagd {

static std::shared_ptr<Revision> Digest(const std::string &text) {
  auto revision = std::make_shared<Revision>(); //@1 Digest
  revision->flags = toml::parse(text); //@1 Digest
  return revision;
}

void Rollout::Publish(const std::string &text) {
#ifdef FIXED
  if (live_)
    live_->fallback.reset();
#endif
  auto next = Digest(text); //@1+ Publish
  next->fallback = std::move(live_);
  live_ = std::move(next);
}

bool Rollout::IsOn(const std::string &flag, unsigned user) const {
  auto percent = live_->flags[flag]["percent"].value<unsigned>();
  if (!percent && live_->fallback)
    percent = live_->fallback->flags[flag]["percent"].value<unsigned>();
  return user % 100 < percent.value_or(0);
}

} // namespace flagd
