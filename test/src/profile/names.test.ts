import { expect, test } from "vitest";
import { shortenName } from "../../../src/profile/names.ts";

test.each([
  ["void a::B<std::pair<int, char> >::f(int) const", "a::B::f"],
  ["std::__cxx11::basic_string<char>::_M_mutate(unsigned long)", "std::basic_string::_M_mutate"],
  ["Stream::operator>>(int&)", "Stream::operator>>"],
  ["Ptr<T>::operator->() const", "Ptr::operator->"],
  ["bool operator< <int>(A<int>, A<int>)", "operator<"],
  ["operator new[](unsigned long)", "operator new[]"],
  ["main::{lambda(int)#1}::operator()(int) const", "main::{lambda#1}"],
  ["label[abi:cxx11](int)", "label"],
  ["std::vector<std::pair<int, std::map<", "std::vector"],
  ["app::Store::insert::h0123456789abcdef", "app::Store::insert"],
  ["_ZL11insertParamP10parmHandle.isra.3", "insertParam"],
  ["(below main)", "(below main)"],
])("%s", (full, short) => expect(shortenName(full)).toBe(short));
