#pragma once

#include <bora/base/parameters.h>

#include "numerics/matrix.h"

#include <vector>

namespace bora::internal
{
constexpr int max_vertical_degree = 6;

/// The section `Vertical`.
struct VerticalParameters
{
  void declare(const ParameterSection &section);

  int layers = 5;
  int degree = 3;
  double lid = 30e3;
  double stretching = 4;
};

/**
 * The DG layers of every column, in the terrain-following height ζ (m). Over ground of height b,
 *
 *     z = ζ + b (1 - ζ/lid)³.
 *
 * Each layer holds polynomials by their values at its Gauss points, the *levels*. The vertical mass flux is
 * continuous and of one degree more: it is held at the layers' Lobatto points, the *flux levels*, of which
 * the first is the ground and the last the lid. Flux level k lies just below level k.
 */
struct VerticalGrid
{
  explicit VerticalGrid(const VerticalParameters &parameters);

  int n_layers() const { return static_cast<int>(edges.size()) - 1; }
  int n_levels() const { return static_cast<int>(zeta.size()); }
  double lid() const { return edges.back(); }
  double half_thickness(int layer) const { return (edges[layer + 1] - edges[layer]) / 2; }

  /// z, for numbers or packs.
  template <typename Number>
  Number height(double at, const Number &ground) const
  {
    const double rest = 1 - at / lid();
    return at + (rest * rest * rest) * ground;
  }

  /// J = ∂z/∂ζ.
  template <typename Number>
  Number stretch(double at, const Number &ground) const
  {
    const double rest = 1 - at / lid();
    return 1. - (3 * rest * rest / lid()) * ground;
  }

  /// The inverse of height().
  double zeta_at(double z, double ground) const;

  /// The value at ζ = @p at of a column's polynomials. Its levels' values lie @p stride apart.
  double interpolate(const double *column, double at, std::size_t stride = 1) const;

  int layer_size;                ///< Levels in a layer.
  std::vector<double> edges;     ///< Of the layers.
  std::vector<double> zeta;      ///< Of the levels.
  std::vector<double> weights;   ///< Each level's share of ζ, in m.
  std::vector<double> flux_zeta; ///< Of the flux levels.
  KernelMatrix flux_values;      ///< From a layer's flux levels to the values at its levels.
  KernelMatrix flux_slopes;      ///< Likewise, to the slopes on [-1, 1].
};
} // namespace bora::internal
