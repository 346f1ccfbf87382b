#pragma once
#include <memory>
#include <string>
#include <tao/pegtl.hpp>
#include <tao/pegtl/contrib/parse_tree.hpp>

namespace filter {
namespace peg = tao::pegtl;

struct field : peg::identifier {};
struct number : peg::plus<peg::digit> {};
struct test : peg::seq<field, peg::one<'<', '=', '>'>, number> {};
struct grammar : peg::must<peg::list<test, peg::one<'&'>>, peg::eof> {};
template <class Rule> using kept = peg::parse_tree::selector<Rule, peg::parse_tree::store_content::on<field, number, test>>;

class Compiled {
public:
  explicit Compiled(const std::string &source) : text(source) {
    peg::memory_input in(text, "");
    root = peg::parse_tree::parse<grammar, kept>(in);
  }
  bool accepts(long value) const { return value > std::stol(root->children[0]->children[1]->string()); }

private:
  std::string text;
  std::unique_ptr<peg::parse_tree::node> root;
};
} // namespace filter
