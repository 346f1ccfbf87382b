import { expect, test } from "vitest";
import { demangleName } from "../../../src/binary/demangle.ts";
import { inlinedName, spellAsValgrind } from "../../../src/binary/tool-names.ts";

test.each([
  ["plain_c", "plain_c"],
  ["_ZN3app4feedIiEEvT_", "app::feed"],
  ["_ZN5StoreC2Ev", "Store::Store"],
  ["_ZThn8_N5StoreD0Ev", "Store::~Store"],
  ["_ZNSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEE12_M_constructEjc", "std::basic_string::_M_construct"],
  ["_ZNSt3mapIiiSt4lessIiESaISt4pairIKiiEEEixEOi", "std::map::operator[]"],
  ["_ZZ4mainENKUlRK5EventE0_clES1_", "main::{lambda#2}::operator()"],
  ["_ZN12_GLOBAL__N_14loadEv.constprop.0", "(anonymous namespace)::load"],
  ["_ZN4shop5Order3new17h0123456789abcdefE", "shop::Order::new"],
  ["_ZN3app", "_ZN3app"],
])("the symbol %s is %s", (symbol, name) => expect(demangleName(symbol)).toBe(name));

test.each([
  ["std::vector<int, std::allocator<int> >::push_back(int const&)", "push_back"],
  ["Foo* app::make<Foo>(int) const", "make<Foo>"],
  ["std::function<void (int)>::operator()(int) const", "operator()"],
])("inlined, %s is %s", (full, name) => expect(inlinedName(full)).toBe(name));

test("LLVM's lambdas and clones are spelled as Valgrind spells them", () =>
  expect(spellAsValgrind("f()::'lambda0'(int)::operator()(int) (.cold)")).toBe(
    "f()::{lambda(int)#2}::operator()(int) [clone .cold]",
  ));
