#include "parameters/formula_syntax.h"

#include "text/spelling.h"

#include <algorithm>
#include <cctype>

namespace bora::internal
{
namespace
{
bool is_word_character(char c)
{
  return std::isalnum(static_cast<unsigned char>(c)) || c == '_' || c == '.';
}

/// muParser would take `if(x = 0, ...)` for an assignment to x.
bool has_assignment(std::string expression)
{
  for (const char *comparison : {"==", "<=", ">=", "!="})
    expression = replaced(expression, comparison, " ");
  return expression.find('=') != std::string::npos;
}

/// Whether two comparisons meet outside brackets in one of the formula_parts().
bool is_chain(const std::string &part)
{
  int depth = 0;
  int comparisons = 0;
  for (std::size_t i = 0; i < part.size(); ++i) {
    depth += (part[i] == '(') - (part[i] == ')');
    if (depth == 0 && (part[i] == '<' || part[i] == '>' || part[i] == '=')) {
      ++comparisons;
      i += part[i + 1] == '=' ? 1 : 0;
    }
  }
  return comparisons > 1;
}
} // namespace

std::string respelled_formula(const std::string &expression, const std::vector<std::string> &variables)
{
  std::string result = replaced(replaced(expression, "**", "^ "), "\t", " ");
  for (auto end = result.begin(); end != result.end();) {
    const auto start = std::find_if(end, result.end(), is_word_character);
    end = std::find_if_not(start, result.end(), is_word_character);
    std::string word(start, end);
    if (word.empty() || std::find(variables.begin(), variables.end(), word) != variables.end())
      continue;
    word = lower_case(word);
    if (word[0] == '.' || std::isdigit(static_cast<unsigned char>(word[0])))
      std::replace(word.begin(), word.end(), 'd', 'e');
    std::copy(word.begin(), word.end(), start);
    const auto next = std::find_if(end, result.end(), [](char c) { return c != ' '; });
    if (next != result.end() && *next == '(')
      std::iter_swap(end, next);
  }
  return result;
}

std::string misleading_syntax(const std::string &expression)
{
  if (has_assignment(expression))
    return "has a single '='. Write only the right-hand side, and '==' to compare.";
  for (const FormulaPart &part : formula_parts(expression))
    if (is_chain(part.expression))
      return "chains comparisons in " + cited(part.expression) +
             ". Join them with '&&': write 'a < x && x < b' for 'a < x < b'.";
  return "";
}

std::vector<FormulaPart> formula_parts(const std::string &expression)
{
  struct Bracket
  {
    std::size_t call;  ///< Where the function's name begins.
    std::size_t first; ///< Just after the bracket.
    std::size_t piece; ///< Where the present piece begins.
  };
  std::vector<FormulaPart> parts;
  const auto add = [&](std::size_t from, std::size_t to, const std::string &function) {
    if (std::string part = trimmed(expression.substr(from, to - from)); !part.empty())
      parts.push_back({std::move(part), function});
  };
  std::vector<Bracket> open{{0, 0, 0}};
  for (std::size_t i = 0; i < expression.size(); ++i) {
    const Bracket inner = open.back();
    if (expression[i] == '(') {
      std::size_t call = i;
      while (call > 0 && is_word_character(expression[call - 1]))
        --call;
      open.push_back({call, i + 1, i + 1});
    } else if (expression[i] == ')' && open.size() > 1) {
      add(inner.piece, i,
          inner.piece == inner.first ? expression.substr(inner.call, inner.first - 1 - inner.call) : "");
      add(inner.call, i + 1, "");
      open.pop_back();
    } else if (std::string_view(",?:&|").find(expression[i]) != std::string::npos) {
      add(inner.piece, i, "");
      open.back().piece = i + 1;
    }
  }
  add(open.front().piece, expression.size(), "");
  return parts;
}
} // namespace bora::internal
