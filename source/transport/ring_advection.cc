#include "transport/ring_advection.h"

#include "numerics/tensor_product.h"
#include "numerics/transpose.h"
#include "transport/line_bundles.h"

#include <algorithm>

namespace bora::internal
{
/// Holds the fields node by node, each node's values side by side, and sweeps them in place.
class RingAdvection::Sweeper
{
public:
  Sweeper(const Operators &operators, const Lattice &lattice, LineTransport<double> transport)
      : operators(operators), space(operators.space()), lattice(lattice), transport(std::move(transport)),
        n(space.size_at(Kind::velocity, space.max_degree()))
  {
  }

  /// The @p winds are those at a quarter and at three quarters of the @p length.
  Fields carry(const std::array<Fields, 2> &winds, double length, const FieldList &fields)
  {
    n_fields = static_cast<int>(fields.size());
    field_packs = packs_for(n_fields);
    width = field_packs + packs_for(n_shifts);
    vectors.clear();
    for (int f = 0; f < n_fields; ++f)
      if (fields[f]->role() == Role::first_component)
        vectors.push_back(f);

    const std::vector<Nodal> shifts = shifts_of(winds, length);
    plan(shifts);
    std::vector<Nodal> nodal;
    for (const Field *field : fields)
      nodal.push_back(field->nodal(Kind::velocity));
    load(nodal, 0);
    load(shifts, field_packs);

    crossing.reset();
    for (const Sweep &sweep : cube_sweeps) {
      fetch_ghosts(families[sweep.family]);
      for (const LineBundles::Bundle &bundle : families[sweep.family].bundles)
        sweep_lines(bundle, sweep.wind_weights());
    }
    refuse_crossing(space, crossing);
    return unload(fields, nodal);
  }

private:
  /// Along both reference directions, in each of the two winds.
  static constexpr int n_shifts = 4;

  using Square = std::array<Pack, lanes>;

  Pack *at_node(std::size_t node) { return &values[node * width]; }
  Pack *in_slot(int slot) { return at_node(static_cast<std::size_t>(slot) * n * n); }

  /// How far the winds move the air, in half widths of a cell.
  std::vector<Nodal> shifts_of(const std::array<Fields, 2> &winds, double length) const
  {
    const Nodal &area = operators.area(Kind::velocity);
    std::vector<Nodal> shifts;
    for (const Fields &wind : winds)
      for (Nodal &flux : operators.fluxes(nodal_velocity(wind))) {
        for_each_index(flux.size(), [&](std::size_t i) { flux[i] *= length / area[i]; });
        shifts.push_back(std::move(flux));
      }
    return shifts;
  }

  /// Makes sure of enough ghosts.
  void plan(const std::vector<Nodal> &shifts)
  {
    Pack largest(0.);
    for (const Nodal &shift : shifts)
      for (std::size_t i = 0; i < shift.size(); i += lanes)
        largest = max(largest, abs(*as_packs(&shift[i])));
    if (plans.provide_for(largest_lane(largest))) {
      families.clear();
      for (int family = 0; family < lattice.n_families(); ++family)
        families.emplace_back(plans[family], space.n_cells());
    }
    for (const LineBundles &family : families)
      values.resize(std::max(values.size(), static_cast<std::size_t>(family.n_slots) * n * n * width));
  }

  /// Calls `visit(index, nodes)` for each pack of a Nodal array, with the nodes of its lanes in `values`.
  template <typename Visit>
  void for_each_pack(const Visit &visit)
  {
    for (const Space::Batch &batch : space.batches()) {
      std::array<Pack *, lanes> nodes{};
      for (std::size_t lane = 0; lane < lanes; ++lane)
        nodes[lane] = in_slot(batch.cells[std::min(lane, batch.cells.size() - 1)]);
      for (int node = 0; node < n * n; ++node) {
        visit(batch.start(Kind::velocity) + node * lanes, nodes);
        for (Pack *&next : nodes)
          next += width;
      }
    }
  }

  void load(const std::vector<Nodal> &arrays, int first_pack)
  {
    const int count = static_cast<int>(arrays.size());
    for_each_pack([&](std::size_t index, const std::array<Pack *, lanes> &nodes) {
      for (int pack = 0; pack < packs_for(count); ++pack) {
        Square square;
        for (int k = 0; k < lanes; ++k)
          square[k] = *as_packs(&arrays[std::min(pack * lanes + k, count - 1)][index]);
        transpose(square);
        for (int lane = 0; lane < lanes; ++lane)
          nodes[lane][first_pack + pack] = square[lane];
      }
    });
  }

  /// The results, shaped like the @p fields, by way of the arrays @p nodal.
  Fields unload(const FieldList &fields, std::vector<Nodal> &nodal)
  {
    for_each_pack([&](std::size_t index, const std::array<Pack *, lanes> &nodes) {
      for (int pack = 0; pack < field_packs; ++pack) {
        Square square;
        for (int lane = 0; lane < lanes; ++lane)
          square[lane] = nodes[lane][pack];
        transpose(square);
        for (int k = 0; k < lanes; ++k)
          if (pack * lanes + k < n_fields)
            *as_packs(&nodal[pack * lanes + k][index]) = square[k];
      }
    });
    Fields results;
    BatchValues modes;
    for (int f = 0; f < n_fields; ++f) {
      Field &result = results.emplace_back(space, fields[f]->kind(), fields[f]->role());
      const Matrix to_modes = gauss_to_modes(n, space.size(result.kind(), 0));
      for (const Space::Batch &batch : space.batches()) {
        transform_batch(to_modes, to_modes, as_packs(&nodal[f][batch.start(Kind::velocity)]), modes.data());
        result.set_batch(batch, as_numbers(modes.data()));
      }
    }
    return results;
  }

  void fetch_ghosts(const LineBundles &family)
  {
    const std::size_t cell_size = static_cast<std::size_t>(n) * n * width;
    family.plan.fetch(exchange, [&](int slot) { return std::pair(in_slot(slot), cell_size); });
    exchange.run(space.communicator());
    for (const auto &[original, copy] : family.copies)
      std::copy_n(in_slot(original), cell_size, in_slot(copy));
  }

  void sweep_lines(const LineBundles::Bundle &bundle, const std::array<double, 2> &wind_weights)
  {
    const int rows = field_packs * lanes;
    const std::size_t stride = bundle.n_cells * n + 1;
    while (static_cast<int>(edges.size()) <= bundle.n_cells)
      edges.push_back(2. * static_cast<double>(edges.size()));
    work.resize(std::max(work.size(), (2 * rows + 2) * stride), Pack(0.));
    lines.resize(2 * rows + 2);
    for (std::size_t row = 0; row < lines.size(); ++row)
      lines[row] = &work[row * stride];
    Pack *const *sources = lines.data();
    Pack *const *results = sources + rows;
    Pack *const nodal_shift = lines[2 * rows];
    Pack *const shift = lines[2 * rows + 1];

    gather_shift(bundle, wind_weights, nodal_shift);
    LineTransport<double>::make_continuous(n, bundle.n_cells, nodal_shift, shift);
    gather_fields(bundle, sources);
    if (!transport.trace(n, {bundle.n_cells, edges.data(), shift, bundle.first, bundle.end,
                             bundle.first_source, bundle.end_source})) {
      crossing = fastest_cell(bundle, nodal_shift);
      return;
    }
    transport.carry(bundle.first, bundle.end, {n_fields, sources, results});
    scatter_fields(bundle, results);
  }

  void gather_shift(const LineBundles::Bundle &bundle, const std::array<double, 2> &weights, Pack *shift)
  {
    for (int c = 0; c < bundle.n_cells; ++c) {
      const Pack early_weight = weights[0] * bundle.senses[c];
      const Pack late_weight = weights[1] * bundle.senses[c];
      for (int i = c * n; i < (c + 1) * n; ++i) {
        const auto in_wind = [&](int wind) {
          return pack_of([&](int lane) {
            return as_numbers(at_node(bundle.nodes[i][lane]) +
                              field_packs)[2 * wind + bundle.directions[c][lane]];
          });
        };
        shift[i] = early_weight * in_wind(0) + late_weight * in_wind(1);
      }
    }
  }

  /// Vectors go into the frame that is parallel along the lines.
  void gather_fields(const LineBundles::Bundle &bundle, Pack *const *sources)
  {
    const int begin = bundle.first_source * n;
    const int end = bundle.end_source * n;
    for (int pack = 0; pack < field_packs; ++pack)
      for (int i = begin; i < end; ++i) {
        Square square;
        for (int lane = 0; lane < lanes; ++lane)
          square[lane] = at_node(bundle.nodes[i][lane])[pack];
        transpose(square);
        for (int k = 0; k < lanes; ++k)
          sources[pack * lanes + k][i] = square[k];
      }
    for (const int f : vectors)
      for (int i = begin; i < end; ++i)
        turn(sources[f][i], sources[f + 1][i], bundle.cosines[i], bundle.sines[i]);
  }

  void scatter_fields(const LineBundles::Bundle &bundle, Pack *const *results)
  {
    const int begin = bundle.first * n;
    const int end = bundle.end * n;
    for (const int f : vectors)
      for (int i = begin; i < end; ++i)
        turn(results[f][i - begin], results[f + 1][i - begin], bundle.cosines[i], -bundle.sines[i]);
    for (int pack = 0; pack < field_packs; ++pack)
      for (int i = begin; i < end; ++i) {
        Square square;
        for (int k = 0; k < lanes; ++k)
          square[k] = results[pack * lanes + k][i - begin];
        transpose(square);
        for (int lane = 0; lane < lanes; ++lane)
          at_node(bundle.nodes[i][lane])[pack] = square[lane];
      }
  }

  int fastest_cell(const LineBundles::Bundle &bundle, const Pack *shift) const
  {
    const double *all = as_numbers(shift);
    const auto fastest = std::max_element(all + bundle.first * n * lanes, all + bundle.end * n * lanes,
                                          [](double a, double b) { return std::abs(a) < std::abs(b); }) -
                         all;
    return static_cast<int>(bundle.nodes[fastest / lanes][fastest % lanes] / (n * n));
  }

  const Operators &operators;
  Space &space;
  Lattice lattice;
  LineTransport<double> transport;
  int n; ///< Nodes a direction.
  SweepPlans plans{space, lattice};
  std::vector<LineBundles> families;

  int n_fields = 0;
  int field_packs = 0;
  int width = 0;               ///< The packs of one node: the fields', and then the shifts'.
  std::vector<int> vectors;    ///< Their first components.
  std::optional<int> crossing; ///< A cell.
  Array<Pack> values;
  BundledExchange exchange;
  std::vector<double> edges;
  Array<Pack> work;
  std::vector<Pack *> lines;
};

RingAdvection::RingAdvection(const Operators &operators, const Lattice &lattice,
                             LineTransport<double> transport, Timings &timings)
    : sweeper(std::make_unique<Sweeper>(operators, lattice, std::move(transport))), timings(timings)
{
}

RingAdvection::~RingAdvection() = default;

RingAdvection::Wind RingAdvection::wind(const Fields &variables) const
{
  Wind velocity;
  for (const Field *component : velocity_of(variables))
    velocity.push_back(*component);
  return velocity;
}

Fields RingAdvection::carry(Motion &motion, const FieldList &fields) const
{
  const Timings::Scope scope(timings, "transport");
  const double length = motion.end - motion.begin;
  return sweeper->carry({motion.wind(motion.begin + length / 4), motion.wind(motion.end - length / 4)},
                        length, fields);
}
} // namespace bora::internal
