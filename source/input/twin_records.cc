#include "input/twin_records.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
using Pairs = std::vector<std::array<std::size_t, 2>>;

/// The numbers of the equal entries in two coordinates.
Pairs shared_entries(const std::vector<double> &first, const std::vector<double> &second, bool goes_round)
{
  const auto key = [&](double value) {
    const long thousandths = std::lround(1000 * value);
    return goes_round ? (thousandths % 360000 + 360000) % 360000 : thousandths;
  };
  std::map<long, std::size_t> known;
  for (std::size_t j = 0; j < second.size(); ++j)
    known.emplace(key(second[j]), j);
  Pairs pairs;
  for (std::size_t i = 0; i < first.size(); ++i)
    if (const auto found = known.lower_bound(key(first[i]) - 1); first == second)
      pairs.push_back({i, i});
    else if (found != known.end() && found->first <= key(first[i]) + 1)
      pairs.push_back({i, found->second});
  return pairs;
}

/// How far packing may have moved some @p values: by the least step between them, unless that is a large part
/// of their range, as in a mask.
double uncertainty(std::vector<double> values)
{
  values.erase(std::remove_if(values.begin(), values.end(), [](double x) { return std::isnan(x); }),
               values.end());
  if (values.empty())
    return 0;
  std::sort(values.begin(), values.end());
  const double range = values.back() - values.front();
  double step = 0.02 * range;
  for (std::size_t i = 1; i < values.size(); ++i)
    step = values[i] > values[i - 1] ? std::min(step, values[i] - values[i - 1]) : step;
  return step + 1e-4 * range + 1e-6 * std::max(-values.front(), values.back());
}

std::string described(const StoredField &field, const StoredField &other)
{
  std::vector<std::string> own;
  if (field.statistic != other.statistic)
    own.push_back(field.statistic);
  if (field.levels.description != other.levels.description)
    own.push_back(field.levels.description);
  for (std::size_t i = 0; i < std::min(field.traits.size(), other.traits.size()); ++i)
    if (field.traits[i] != other.traits[i])
      own.push_back(field.traits[i]);
  return own.empty() ? field.name : text(field.name, " (", joined(own, ", "), ")");
}
} // namespace

void require_agreement(const Record &first, const Record &second, const std::string &when)
{
  const StoredField &a = *first.field;
  const StoredField &b = *second.field;
  const bool are_alike = a.grid == b.grid && a.projection == b.projection;
  const Pairs columns = shared_entries(a.columns, b.columns, a.grid == StoredField::Grid::longitude_latitude);
  const Pairs rows = are_alike ? shared_entries(a.rows, b.rows, false) : Pairs();
  double largest = 0;
  for (const auto &[row, twin_row] : rows)
    for (const auto &[column, twin_column] : columns)
      largest = std::fmax(largest, std::abs(first.values[row * a.columns.size() + column] -
                                            second.values[twin_row * b.columns.size() + twin_column]));
  const bool share_a_grid =
      columns.size() > 1 && rows.size() > 1 &&
      2 * columns.size() * rows.size() >= std::min(first.values.size(), second.values.size());
  if (share_a_grid && largest <= uncertainty(first.values) + uncertainty(second.values))
    return;
  throw InputError(
      text(described(a, b), " and ", described(b, a), " are two sources for one field", when, ", and ",
           share_a_grid ? text("differ by up to ", largest, " ", first.units) : "lie on different grids",
           ". Give only one of them."));
}
} // namespace bora::internal
