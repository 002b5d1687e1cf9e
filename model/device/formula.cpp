#include "model/device/formula.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>

#include "common/errors.hpp"
#include "common/numbers.hpp"

namespace lcdrig {
namespace {

constexpr std::size_t kLongestProgram = 128;

bool in_word(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '.' || c < 0; }

// As 1.5e does, where 0x1E and 1EH are whole.
bool lacks_exponent(std::string_view number) {
  return number.find_first_not_of("0123456789._") == number.size() - 1 &&
         (number.back() == 'e' || number.back() == 'E');
}

}  // namespace

class Formula::Parser {
 public:
  Parser(Formula& formula, const Vocabulary& vocabulary)
      : formula_{formula}, vocabulary_{vocabulary}, plain_{with_plain_signs(formula.text_)}, rest_{plain_} {}

  void parse() {
    expression(0);
    if (!trim(rest_).empty()) fail(fmt::format("'{}' is not expected", trim(rest_)));
  }

 private:
  struct Operator {
    std::string_view text;
    Op op;
    int level;
  };
  static constexpr int kComparison = 2, kUnary = 5;
  static constexpr std::array<Operator, 14> kOperators{{{"or", Op::either, 0},
                                                        {"and", Op::both, 1},
                                                        {"<=", Op::at_most, 2},
                                                        {">=", Op::at_least, 2},
                                                        {"==", Op::equal, 2},
                                                        {"!=", Op::differ, 2},
                                                        {"<", Op::less, 2},
                                                        {">", Op::greater, 2},
                                                        {"+", Op::add, 3},
                                                        {"-", Op::subtract, 3},
                                                        {"*", Op::multiply, 4},
                                                        {"/", Op::divide, 4},
                                                        {"div", Op::quotient, 4},
                                                        {"mod", Op::modulo, 4}}};

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError{fmt::format("In '{}', {}", formula_.text_, cause),
                     "Write a quantity such as 40 ns, or a formula such as 0.8 * VDD"};
  }

  std::string_view next_word() {
    rest_ = trim(rest_);
    return rest_.substr(0, std::ranges::find_if_not(rest_, in_word) - rest_.begin());
  }

  std::string take_word() {
    std::string word{next_word()};
    rest_.remove_prefix(word.size());
    return word;
  }

  bool take(std::string_view token) {
    const std::string_view word = next_word();
    if (in_word(token.front()) ? word != token : !rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  void expect(std::string_view token) {
    if (!take(token)) fail(fmt::format("'{}' is missing", token));
  }

  void emit(Op op, double operand = 0) {
    if (formula_.program_.size() == kLongestProgram) fail("there are too many terms");
    formula_.program_.push_back({op, operand});
  }

  void expression(int level) {
    if (level == kUnary) return operand();
    expression(level + 1);
    const auto taken = [&](const Operator& each) { return each.level == level && take(each.text); };
    for (const Operator* found; (found = std::ranges::find_if(kOperators, taken)) != kOperators.end();) {
      expression(level + 1);
      emit(found->op);
    }
  }

  void operand() {
    if (++operands_ > kLongestProgram) fail("there are too many terms");
    if (take("(")) {
      expression(0);
      expect(")");
    } else if (take("-")) {
      emit(Op::constant, 0);
      operand();
      emit(Op::subtract);
    } else if (take("not")) {
      emit(Op::constant, 0);
      expression(kComparison);
      emit(Op::equal);
    } else if (take("if")) {
      choice();
    } else {
      const std::string word = take_word();
      if (word.empty()) fail("a number or name is missing");
      std::isdigit(static_cast<unsigned char>(word.front())) != 0 ? number(word) : name(word);
    }
  }

  void choice() {
    expression(0);
    expect("then");
    expression(0);
    expect("else");
    expression(0);
    emit(Op::choose);
  }

  void number(std::string text) {
    constexpr std::array<std::string_view, 6> kKeywords{"and", "or", "div", "mod", "then", "else"};
    if (lacks_exponent(text) && (rest_.starts_with('-') || rest_.starts_with('+'))) {
      text += rest_.front();
      rest_.remove_prefix(1);
      text += take_word();
    }
    if (std::ranges::find(kKeywords, next_word()) == kKeywords.end()) text += take_word();
    emit(Op::constant, parse_any_quantity(text).value);
  }

  void name(const std::string& word) {
    if (word == "T") return emit(Op::temperature);
    if (const auto table = vocabulary_.tables.find(word); table != vocabulary_.tables.end()) {
      expect("[");
      expression(0);
      expect("]");
      return look_up(table->second);
    }
    if (const auto other = vocabulary_.formulas.find(word); other != vocabulary_.formulas.end()) {
      for (const Instruction& each : other->second.program_) {
        each.op == Op::table ? look_up(other->second.tables_[static_cast<std::size_t>(each.operand)])
                             : emit(each.op, each.operand);
      }
      return;
    }
    if (const int rail = find_name(vocabulary_.rails, word); rail >= 0) return emit(Op::rail, rail);
    if (const int index = find_name(vocabulary_.registers, word); index >= 0) return emit(Op::reg, index);
    Names valid = vocabulary_.registers;
    valid.insert(valid.end(), vocabulary_.rails.begin(), vocabulary_.rails.end());
    for (const auto& table : vocabulary_.tables) valid.push_back(table.first);
    for (const auto& other : vocabulary_.formulas) valid.push_back(other.first);
    throw InputError{fmt::format("Unknown name '{}' in a formula", word), suggest(word, valid)};
  }

  void look_up(const std::vector<double>& table) {
    emit(Op::table, static_cast<double>(formula_.tables_.size()));
    formula_.tables_.push_back(table);
  }

  Formula& formula_;
  const Vocabulary& vocabulary_;
  const std::string plain_;
  std::string_view rest_;
  std::size_t operands_ = 0;
};

Formula::Formula(std::string_view text, const Vocabulary& vocabulary) : text_{text} {
  Parser{*this, vocabulary}.parse();
}

double Formula::evaluate(const Environment& environment, std::span<const int> registers) const {
  std::array<double, kLongestProgram> stack;
  std::size_t depth = 0;
  for (const auto& [op, operand] : program_) {
    if (op == Op::constant) {
      stack[depth++] = operand;
    } else if (op == Op::rail) {
      stack[depth++] = environment.rails.at(static_cast<std::size_t>(operand)).value;
    } else if (op == Op::temperature) {
      stack[depth++] = environment.temperature.value;
    } else if (op == Op::reg) {
      const auto index = static_cast<std::size_t>(operand);
      stack[depth++] = index < registers.size() ? registers[index] : 0;
    } else if (op == Op::table) {
      const std::vector<double>& table = tables_[static_cast<std::size_t>(operand)];
      const double row = stack[depth - 1] > 0 ? std::min(stack[depth - 1], static_cast<double>(table.size() - 1)) : 0;
      stack[depth - 1] = table[static_cast<std::size_t>(row)];
    } else if (op == Op::choose) {
      depth -= 2;
      stack[depth - 1] = stack[depth - 1] != 0 ? stack[depth] : stack[depth + 1];
    } else {
      --depth;
      stack[depth - 1] = apply(op, stack[depth - 1], stack[depth]);
    }
  }
  return stack[0];
}

int Formula::whole(std::span<const int> registers) const {
  constexpr double kLargest = 1 << 20;
  const double value = evaluate({}, registers);
  return std::abs(value) <= kLargest ? static_cast<int>(std::floor(value)) : -1;
}

std::vector<int> Formula::used_registers() const {
  std::vector<int> used;
  for (const Instruction& each : program_) {
    if (each.op == Op::reg) used.push_back(static_cast<int>(each.operand));
  }
  return used;
}

bool Formula::uses_rails() const {
  return std::ranges::any_of(program_, [](const Instruction& each) { return each.op == Op::rail; });
}

double Formula::apply(Op op, double a, double b) {
  switch (op) {
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::divide: return a / b;
    case Op::quotient: return std::floor(a / b);
    case Op::modulo: return a - b * std::floor(a / b);
    case Op::less: return a < b;
    case Op::at_most: return a <= b;
    case Op::equal: return a == b;
    case Op::differ: return a != b;
    case Op::at_least: return a >= b;
    case Op::greater: return a > b;
    case Op::both: return a != 0 && b != 0;
    default: return a != 0 || b != 0;
  }
}

}  // namespace lcdrig
