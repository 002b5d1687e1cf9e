#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "common/text.hpp"
#include "common/units.hpp"

namespace lcdrig {

constexpr Celsius kAmbient{25};

// What a part is exposed to. The first rail is the logic supply, VDD.
struct Environment {
  std::vector<Volts> rails;
  Celsius temperature = kAmbient;
  Volts vdd() const { return rails.front(); }
};

struct Vocabulary;

// Arithmetic in base units over rails, T, registers, tables and other formulas: "0.8 * VDD", "CV0[BR] + 12 mV * PM".
// Comparisons, `and`, `or` and `not` give 1 or 0. `div` and `mod` round down, and `if A then B else C` chooses.
class Formula {
 public:
  explicit Formula(double constant = 0) : program_{{Op::constant, constant}} {}
  // Throws InputError.
  Formula(std::string_view text, const Vocabulary& vocabulary);

  // Registers that are not given count as 0.
  double evaluate(const Environment& environment, std::span<const int> registers = {}) const;
  // For one that uses no rail. A value that is no number, or beyond any register's, gives -1.
  int whole(std::span<const int> registers) const;
  bool holds(std::span<const int> registers) const { return evaluate({}, registers) != 0; }
  bool uses_rails() const;
  // Their positions, with repeats.
  std::vector<int> used_registers() const;
  // Empty for a constant.
  const std::string& text() const { return text_; }

 private:
  enum class Op {
    constant,
    rail,
    temperature,
    reg,
    table,
    choose,
    add,
    subtract,
    multiply,
    divide,
    quotient,
    modulo,
    less,
    at_most,
    equal,
    differ,
    at_least,
    greater,
    both,
    either
  };
  struct Instruction {
    Op op;
    double operand = 0;  // a constant, or the position of a rail, register or table
  };
  class Parser;
  static double apply(Op op, double a, double b);

  std::string text_;
  std::vector<Instruction> program_;  // in postfix order
  std::vector<std::vector<double>> tables_;
};

// The names that a formula may use.
struct Vocabulary {
  Names rails;
  Names registers;
  std::map<std::string, std::vector<double>> tables;
  std::map<std::string, Formula> formulas;
};

}  // namespace lcdrig
