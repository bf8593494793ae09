#include "transport/cell_transport.h"

namespace bora::internal
{
namespace
{
/// The cosine and sine of the angle, in the arrival frame, of the departure frame's first axis once that is
/// carried along the great circle (the paper's Λ).
std::array<Pack, 2> turn(const Vector3 &from_axis, const Triple<Pack> &from, const Vector3 &to_axis,
                         const Triple<Pack> &to)
{
  const Triple<Pack> east = cross(from_axis, from);
  const Triple<Pack> carried = (1. + dot(to, from)) * east - dot(to, east) * from;
  const Pack cosine = dot(cross(to_axis, to), carried);
  const Pack sine = dot(to_axis, carried) - dot(to_axis, to) * dot(to, carried);
  const Pack scale = inverse_root(cosine * cosine + sine * sine + 1e-200);
  return {scale * cosine, scale * sine};
}
} // namespace

CellTransport::CellTransport(const FieldList &fields, PointEvaluator &evaluator)
    : fields(fields), space(fields.front()->space()), halo(fields), evaluator(evaluator),
      arrivals(SourceSearch::max_packs), departures(SourceSearch::max_packs),
      work(2 * fields.size() * SourceSearch::max_packs, Pack(0.))
{
  for (int f = 0; f < static_cast<int>(fields.size()); ++f) {
    largest_kind = std::max(largest_kind, fields[f]->kind());
    if (fields[f]->role() == Role::first_component && space.domain().is_curved())
      turning_vectors.push_back(f);
  }
}

void CellTransport::evaluate(const Batch &batch, Pack *values, int stride)
{
  evaluator.set_points(batch.x, batch.y, batch.n_packs, space.size(largest_kind, batch.source));
  for (int f = 0; f < static_cast<int>(fields.size()); ++f)
    evaluator.evaluate(halo.modes(f, batch.source), space.size(fields[f]->kind(), batch.source),
                       values + f * stride);
  if (turning_vectors.empty())
    return;
  const Vector3 from_axis = space.chart(batch.source).frame_axis();
  const Vector3 to_axis = space.chart(cell).frame_axis();
  for (int p = 0; p < batch.n_packs; ++p) {
    const auto [cosine, sine] = turn(from_axis, batch.departures[p], to_axis, batch.arrivals[p]);
    for (const int f : turning_vectors) {
      const Pack u = values[f * stride + p];
      const Pack v = values[(f + 1) * stride + p];
      values[f * stride + p] = cosine * u - sine * v;
      values[(f + 1) * stride + p] = sine * u + cosine * v;
    }
  }
}

void CellTransport::interpolate(int arrival_cell, const Departures &traced, Fields &guesses)
{
  cell = arrival_cell;
  const int n = space.size(Kind::trajectory, cell);
  const int n_packs = gauss_grid(n).n_packs();
  const int n_fields = static_cast<int>(fields.size());
  traced.load(cell, displacements);
  node_arrivals.set(space.chart(cell), gauss_grid(n));
  for (int p = 0; p < n_packs; ++p)
    node_departures.set(p, node_arrivals.get(p) + displacements.get(p));

  Pack *const at_nodes = work.data();
  Pack *const found = at_nodes + n_fields * n_packs;
  for (SourceSearch source(space.graph(), cell, node_departures, n_packs); source.next();) {
    for (int i = 0; i < source.n_found; ++i) {
      arrivals[i] = node_arrivals.get(source.packs[i]);
      departures[i] = node_departures.get(source.packs[i]);
    }
    evaluate(
        {source.cell, source.n_found, source.x.data(), source.y.data(), arrivals.data(), departures.data()},
        found, n_packs);
    for (int f = 0; f < n_fields; ++f)
      for (int i = 0; i < source.n_found; ++i) {
        Pack &value = at_nodes[f * n_packs + source.packs[i]];
        value = select(source.inside[i], found[f * n_packs + i], value);
      }
  }

  CellValues modes;
  for (int f = 0; f < n_fields; ++f) {
    const int size = space.size(fields[f]->kind(), cell);
    cell_to_modes(n, size).apply(as_numbers(at_nodes + f * n_packs), modes);
    std::copy_n(modes.begin(), size * size, guesses[f].cell(cell));
  }
}

void CellTransport::integrate_defect(int n_points, const Fields &guesses, Fields &moments)
{
  const Chart &chart = space.chart(cell);
  const int n = space.size(Kind::trajectory, cell);
  map.set(chart, displacements, n);
  rule.build(space.graph(), cell, map, n_points);

  const int n_packs = rule.n_packs();
  const int n_fields = static_cast<int>(fields.size());
  grow(arrivals, n_packs);
  grow(departures, n_packs);
  grow(work, (n_fields + 4) * n_packs);
  Pack *const weights = work.data();
  const std::array<Pack *, 3> scratch{weights + n_packs, weights + 2 * n_packs, weights + 3 * n_packs};
  Pack *const values = weights + 4 * n_packs;

  // Only the displacement is interpolated, so air at rest departs from exactly where it arrives.
  arrival_basis.set_points(rule.x(), rule.y(), n_packs, n);
  CellValues modes;
  for (int c = 0; c < 3; ++c) {
    if (c == 2 && !chart.is_curved()) {
      std::fill_n(scratch[c], n_packs, Pack(0.));
      break;
    }
    cell_to_modes(n, n).apply(displacements.components[c].data(), modes);
    arrival_basis.evaluate(modes.data(), n, scratch[c]);
  }
  for (int p = 0; p < n_packs; ++p) {
    Pack area;
    arrivals[p] = chart.position<Pack>({rule.x()[p], rule.y()[p]}, area);
    departures[p] = arrivals[p] + Triple<Pack>{scratch[0][p], scratch[1][p], scratch[2][p]};
    weights[p] = area * rule.weights()[p];
  }

  for (const SplitRule::Piece &piece : rule.pieces()) {
    const Chart &source = space.chart(piece.source);
    const int first = piece.first_pack;
    for (int p = 0; p < piece.n_packs; ++p) {
      const Reference<Pack> at = reference_within(source, departures[first + p]);
      scratch[0][p] = at.x;
      scratch[1][p] = at.y;
    }
    evaluate({piece.source, piece.n_packs, scratch[0], scratch[1], &arrivals[first], &departures[first]},
             values + first, n_packs);
  }

  Pack *const defect = scratch[0];
  for (int f = 0; f < n_fields; ++f) {
    const int size = space.size(fields[f]->kind(), cell);
    arrival_basis.evaluate(guesses[f].cell(cell), size, defect);
    for (int p = 0; p < n_packs; ++p)
      defect[p] = weights[p] * (values[f * n_packs + p] - defect[p]);
    arrival_basis.integrate(defect, size, moments[f].cell(cell));
  }
}
} // namespace bora::internal
