#include "transport/source_region.h"

namespace bora::internal
{
namespace
{
/// An edge that enters the square by less than this, in half-widths of its cell, is round-off.
constexpr double negligible = 1e-10;

/// The largest slope dy/dx of a band's edge. Up to it the edge is a smooth function of x, which a polynomial
/// fits, and two edges of one source cell that meet at a right angle cannot both count as a band's.
constexpr double band_slope = 0.5;

/// The largest slope dx/dy of a steep cut. Its product with band_slope is far below 1, so the distance from
/// such a cut is almost linear along the band's curves, and two such cuts do not meet within the square.
constexpr double steep_slope = 0.35;

/// Evaluations in the search for a root. An almost linear function needs one; others get four, with which the
/// secant rule errs by far less than the departure map itself.
constexpr int steep_evaluations = 1;
constexpr int general_evaluations = 4;

/// How far from its centre the departure map is trusted, in half-widths: a polynomial soon runs wild outside
/// the square in which it was fitted.
constexpr double trusted_reach = 1.2;

/// A band's edge has a distance that is scaled to rise by 1 across the square, so with a slope of 1/2. This
/// floor under rise and slope keeps a step of Newton's rule short where the map is nearly folded.
constexpr double least_rise = 0.1;

/// The smaller size of two changes that go the same way; 0 if they do not.
double least_change(double a, double b)
{
  return a * b > 0 ? std::min(std::abs(a), std::abs(b)) : 0;
}

/// The root of @p f between @p a and @p b, in the lanes where it changes sign: the secant rule, kept within
/// the bracket by false position.
template <typename Function>
Pack find_root(const Function &f, Pack a, Pack b, Pack at_a, Pack at_b, int evaluations)
{
  const auto secant = [](const Pack &p, const Pack &q, const Pack &at_p, const Pack &at_q) {
    // Any divisor but zero will do where the values are equal: the result is then moved into the bracket.
    return p + at_p * (q - p) / select(at_p == at_q, Pack(1e-300), at_p - at_q);
  };
  const Mask a_is_nearer = abs(at_a) < abs(at_b);
  Pack previous = select(a_is_nearer, a, b);
  Pack at_previous = select(a_is_nearer, at_a, at_b);
  Pack x = min(max(secant(a, b, at_a, at_b), a), b);
  for (int i = 0; i < evaluations; ++i) {
    const Pack at_x = f(x);
    const Mask like_a = at_x * at_a > Pack(0.);
    a = select(like_a, x, a);
    at_a = select(like_a, at_x, at_a);
    b = select(like_a, b, x);
    at_b = select(like_a, at_b, at_x);
    Pack next = secant(x, previous, at_x, at_previous);
    const Mask is_within = (next >= a) & (next <= b);
    if (!all(is_within))
      next = select(is_within, next, min(max(secant(a, b, at_a, at_b), a), b));
    previous = x;
    at_previous = at_x;
    x = next;
  }
  return x;
}
} // namespace

bool SourceRegion::set(const DepartureMap &map, const CellGraph::Cell &source)
{
  const Vector3 centre = map.centre();
  const Vector3 shift = source.chart.nearest_image(centre) - centre;
  std::array<HalfSpace, n_faces> halves;
  std::array<Pack, n_faces> highest;
  for (int face = 0; face < n_faces; ++face) {
    cutting_faces[face] = false;
    if (source.faces[face].empty())
      continue;
    halves[face] = {source.chart.half_space(face).normal, source.chart.half_space(face)(shift)};
    Pack lowest = highest[face] = halves[face](map.rim[0][0]);
    for (const auto &side : map.rim)
      for (int p = 0; p < map.n_rim_packs; ++p) {
        const Pack distance = halves[face](side[p]);
        lowest = min(lowest, distance);
        highest[face] = max(highest[face], distance);
      }
    if (!any(highest[face] > Pack(negligible)))
      return false;
    cutting_faces[face] = any(lowest < Pack(-negligible));
  }

  size = map.size;
  shares = {1, 1};
  n_cuts = n_curves = 0;
  for (int face = 0; face < n_faces; ++face)
    if (cutting_faces[face])
      add_edge(map, halves[face], largest_lane(highest[face]));
  return true;
}

void SourceRegion::add_edge(const DepartureMap &map, const HalfSpace &half, double largest_distance)
{
  Cut &edge = cuts[n_cuts];
  for (int p = 0; p < packs_for(size * size); ++p)
    as_packs(edge.powers.data())[p] = dot(half.normal, map.powers.get(p));
  edge.powers[0] += half.offset;

  const auto change = [&](int from, int to) { return dot(half.normal, map.corners[to] - map.corners[from]); };
  const std::array<double, 2> along_x{change(0, 1), change(2, 3)};
  const std::array<double, 2> along_y{change(0, 2), change(1, 3)};
  const double least_x = least_change(along_x[0], along_x[1]);
  const double least_y = least_change(along_y[0], along_y[1]);
  if (std::max(std::abs(along_x[0]), std::abs(along_x[1])) < band_slope * least_y) {
    shares[1] = std::min(shares[1], largest_distance / least_y);
    add_curve(edge, (along_y[0] + along_y[1]) / 2);
    return;
  }
  if (least_x > 0)
    shares[0] = std::min(shares[0], largest_distance / least_x);
  edge.is_steep = std::max(std::abs(along_y[0]), std::abs(along_y[1])) < steep_slope * least_x;
  ++n_cuts;
}

void SourceRegion::add_curve(const Cut &edge, double rise)
{
  struct Interpolation
  {
    Array<Pack> points;
    std::vector<Array<Pack>> powers; ///< Of each point's Lagrange polynomial.
  };
  static const auto tables = table_by_size(2, max_size, [](int n) {
    const Matrix to_powers = points_to_powers(chebyshev_points(n));
    return Interpolation{padded(chebyshev_points(n)), table_by_size(0, n - 1, [&](int j) {
                           std::vector<double> column(n);
                           for (int k = 0; k < n; ++k)
                             column[k] = to_powers(k, j);
                           return padded(column);
                         })};
  });
  const Interpolation &table = tables[size];

  std::array<Pack, packs_for(max_size)> roots;
  with_size<2>(size, [&](auto constant) {
    constexpr int n = decltype(constant)::value;
    for (int p = 0; p < packs_for(n); ++p) {
      std::array<Pack, n> line;
      for (int l = 0; l < n; ++l)
        line[l] = (1 / rise) * horner(&edge.powers[l * n], n, table.points[p]);
      const Pack bottom = horner(line.data(), n, Pack(-1.));
      Pack y = -1. - 2. * bottom / max(horner(line.data(), n, Pack(1.)) - bottom, Pack(least_rise));
      // Two steps of Newton's rule, each of which doubles the digits of that linear estimate. Beyond its
      // trusted reach the polynomial is continued linearly.
      for (int i = 0; i < 2; ++i) {
        y = clamped(y, -trusted_reach, trusted_reach);
        y -= horner(line.data(), n, y) / max(horner_slope(line.data(), n, y), Pack(least_rise));
      }
      roots[p] = y;
    }
  });

  Curve &curve = curves[n_curves++];
  curve.is_lower = rise > 0;
  for (int p = 0; p < packs_for(size); ++p) {
    Pack sum(0.);
    for (int j = 0; j < size; ++j)
      sum += as_numbers(roots.data())[j] * table.powers[j][p];
    as_packs(curve.powers.data())[p] = sum;
  }
}

Pack SourceRegion::distance(const Cut &cut, const Pack &x, const Pack &s) const
{
  const Band here = band(x);
  Pack value;
  with_size<2>(size, [&](auto n) { value = horner_2d(cut.powers.data(), n, x, here.low + s * here.height); });
  return value;
}

std::array<Pack, 2> SourceRegion::extent(const Pack &s) const
{
  Pack begin(-1.);
  Pack end(1.);
  for (int c = 0; c < n_cuts; ++c) {
    const auto along = [&](const Pack &x) { return distance(cuts[c], x, s); };
    const Pack at_begin = along(begin);
    const Pack at_end = along(end);
    const Mask begins_inside = at_begin >= Pack(0.);
    const Mask ends_inside = at_end >= Pack(0.);
    const Pack root = any(begins_inside ^ ends_inside)
                          ? find_root(along, begin, end, at_begin, at_end,
                                      cuts[c].is_steep ? steep_evaluations : general_evaluations)
                          : begin;
    begin = select(begins_inside, begin, root);
    end = select(ends_inside, end, root);
  }
  return {begin, end};
}

void SourceRegion::find_kinks(std::vector<double> &kinks) const
{
  kinks.assign({0., 1.});
  static const Pack sides = padded({-1, 1}).front();
  for (int c = 0; c < n_cuts; ++c) {
    for (int other = 0; other < c; ++other)
      if (!cuts[c].is_steep || !cuts[other].is_steep)
        add_vertex(cuts[other], cuts[c], kinks);
    if (cuts[c].is_steep)
      continue;
    const auto up_sides = [&](const Pack &s) { return distance(cuts[c], sides, s); };
    const Pack bottom = up_sides(0.);
    const Pack top = up_sides(1.);
    const Pack roots = select(bottom * top < Pack(0.),
                              find_root(up_sides, 0., 1., bottom, top, general_evaluations), Pack(0.));
    kinks.insert(kinks.end(), as_numbers(&roots), as_numbers(&roots) + 2);
  }
  if (kinks.size() > 2)
    std::sort(kinks.begin(), kinks.end());
}

void SourceRegion::add_vertex(const Cut &first, const Cut &second, std::vector<double> &kinks) const
{
  // Newton's rule in (x, s), from several starts at once.
  constexpr double nudge = 1e-6; // For differences: small against the square, and large against round-off.
  constexpr double last_step = 1e-3; // The error after such a step is about its square.
  constexpr int max_iterations = 6;  // A start that needs more has no vertex nearby.
  const PointGrid &starts = gauss_grid(2);
  for (int p = 0; p < starts.n_packs(); ++p) {
    Pack x = starts.x[p];
    Pack s = 0.5 + 0.5 * starts.y[p];
    for (int iteration = 0; iteration < max_iterations; ++iteration) {
      const Pack f = distance(first, x, s);
      const Pack g = distance(second, x, s);
      const Pack f_x = distance(first, x + nudge, s) - f;
      const Pack g_x = distance(second, x + nudge, s) - g;
      const Pack f_s = distance(first, x, s + nudge) - f;
      const Pack g_s = distance(second, x, s + nudge) - g;
      const Pack scale = nudge / (f_x * g_s - f_s * g_x);
      const Pack x_step = scale * (f_s * g - f * g_s);
      const Pack s_step = scale * (f * g_x - f_x * g);
      x = clamped(x + x_step, -1, 1);
      s = clamped(s + s_step, 0, 1);
      const Mask converged = abs(x_step) + abs(s_step) < Pack(last_step);
      if (any(converged)) {
        kinks.push_back(largest_lane(select(converged, s, Pack(0.))));
        return;
      }
    }
  }
}
} // namespace bora::internal
