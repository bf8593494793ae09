#include "columns/vertical_grid.h"

#include "numerics/legendre.h"

#include <algorithm>
#include <cmath>

namespace bora::internal
{
void VerticalParameters::declare(const ParameterSection &section)
{
  section.add("Layers", layers, {1, 1000}, "Each column of a three-dimensional run has this many layers.");
  section.add("Degree", degree, {1, max_vertical_degree},
              "The polynomials in a layer have this degree. A layer has one level more than this.");
  section.add("Lid", lid, positive, "The rigid lid is this high, in m.");
  section.add("Stretching", stretching, {1e-3, 1e3},
              "The top layer is this many times as thick as the lowest one.");
}

VerticalGrid::VerticalGrid(const VerticalParameters &parameters) : layer_size(parameters.degree + 1), edges{0}
{
  for (int layer = 0; layer < parameters.layers; ++layer)
    edges.push_back(edges.back() +
                    std::pow(parameters.stretching, layer / std::max(parameters.layers - 1., 1.)));
  const double total = edges.back();
  for (double &edge : edges)
    edge = edge / total * parameters.lid;

  const Rule &levels = gauss(layer_size);
  const Rule &flux_levels = lobatto(layer_size + 1);
  for (int layer = 0; layer < n_layers(); ++layer)
    for (int k = 0; k < layer_size; ++k) {
      zeta.push_back(edges[layer] + half_thickness(layer) * (levels.nodes[k] + 1));
      weights.push_back(half_thickness(layer) * levels.weights[k]);
      flux_zeta.push_back(edges[layer] + half_thickness(layer) * (flux_levels.nodes[k] + 1));
    }
  flux_zeta.push_back(lid());

  const Matrix to_powers = points_to_powers(flux_levels.nodes);
  const auto power = [&](int k, int exponent) { return std::pow(levels.nodes[k], exponent); };
  flux_values = Matrix(layer_size, layer_size + 1, power) * to_powers;
  flux_slopes =
      Matrix(layer_size, layer_size + 1, [&](int k, int j) { return j == 0 ? 0 : j * power(k, j - 1); }) *
      to_powers;
}

double VerticalGrid::zeta_at(double z, double ground) const
{
  // Newton's rule. It converges from anywhere in the column, as z is monotone and has no inflection.
  double at = std::clamp(z, 0., lid());
  for (int iteration = 0; iteration < 50; ++iteration) {
    const double change = (z - height(at, ground)) / stretch(at, ground);
    at += change;
    if (std::abs(change) < 1e-9 * lid())
      break;
  }
  return at;
}

double VerticalGrid::interpolate(const double *column, double at, std::size_t stride) const
{
  const auto layer = std::upper_bound(edges.begin() + 1, edges.end() - 1, at) - edges.begin() - 1;
  const double *nodes = &zeta[layer * layer_size];
  double sum = 0;
  for (int k = 0; k < layer_size; ++k) {
    double numerator = column[(layer * layer_size + k) * stride];
    double denominator = 1;
    for (int j = 0; j < layer_size; ++j)
      if (j != k) {
        numerator *= at - nodes[j];
        denominator *= nodes[k] - nodes[j];
      }
    sum += numerator / denominator;
  }
  return sum;
}
} // namespace bora::internal
