#include "regridding/polar_wind.h"

#include <algorithm>
#include <optional>

namespace bora::internal
{
namespace
{
/// The row at the @p pole, which is 1 or -1, if there is one.
std::optional<std::size_t> polar_row(const GlobalField &field, int pole)
{
  const std::size_t row = pole > 0 ? field.latitudes.size() - 1 : 0;
  return pole * field.latitudes[row] > pi / 2 - 1e-6 ? std::optional(row) : std::nullopt;
}

void drop_row(GlobalField &field, std::size_t row)
{
  const auto n = static_cast<std::ptrdiff_t>(field.n_longitudes);
  const auto first = field.values.begin() + static_cast<std::ptrdiff_t>(row) * n;
  field.values.erase(first, first + n);
  field.latitudes.erase(field.latitudes.begin() + static_cast<std::ptrdiff_t>(row));
}

using Direction = Vector3 (Place::*)() const;

/// The vector whose components in a @p direction fit a row best, and the root mean square of the misfit.
std::pair<Vector3, double> fit(const GlobalField &component, std::size_t row, Direction direction)
{
  const std::size_t n = component.n_longitudes;
  Vector3 vector;
  for (std::size_t i = row * n; i < (row + 1) * n; ++i)
    vector = vector + (2 * component.values[i] / static_cast<double>(n)) * (component.place(i).*direction)();
  double squares = 0;
  for (std::size_t i = row * n; i < (row + 1) * n; ++i)
    squares += std::pow(component.values[i] - dot(vector, (component.place(i).*direction)()), 2);
  return {vector, std::sqrt(squares / static_cast<double>(n))};
}

bool is_consistent(const GlobalField &eastward, const GlobalField &northward, int pole)
{
  std::vector<Vector3> vectors;
  double misfit = 0;
  for (const auto &[component, direction] :
       {std::pair(&eastward, &Place::east), std::pair(&northward, &Place::north)})
    if (const std::optional<std::size_t> row = polar_row(*component, pole)) {
      const auto [vector, rest] = fit(*component, *row, direction);
      vectors.push_back(vector);
      misfit = std::max(misfit, rest);
      // Some models write zeros there, which are one vector but not the wind.
      if (norm(vector) == 0 && rest == 0)
        misfit = std::max(misfit, norm(fit(*component, pole > 0 ? *row - 1 : 1, &Place::east).first));
    }
  if (vectors.empty())
    return true;
  constexpr double rounding = 0.2; // m/s, above the step of any packing.
  return std::max(misfit, norm(vectors.front() - vectors.back())) <= rounding + 0.02 * norm(vectors.front());
}
} // namespace

void drop_empty_poles(GlobalField &component)
{
  for (const int pole : {-1, 1})
    if (const std::optional<std::size_t> row = polar_row(component, pole)) {
      const double *first = &component.values[*row * component.n_longitudes];
      if (std::all_of(first, first + component.n_longitudes, [](double value) { return std::isnan(value); }))
        drop_row(component, *row);
    }
}

bool drop_inconsistent_poles(GlobalField &eastward, GlobalField &northward)
{
  bool has_dropped = false;
  for (const int pole : {-1, 1}) {
    if (std::min(eastward.latitudes.size(), northward.latitudes.size()) < 4 ||
        is_consistent(eastward, northward, pole))
      continue;
    for (GlobalField *component : {&eastward, &northward})
      if (const std::optional<std::size_t> row = polar_row(*component, pole))
        drop_row(*component, *row);
    has_dropped = true;
  }
  return has_dropped;
}
} // namespace bora::internal
