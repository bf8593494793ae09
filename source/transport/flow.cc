#include "transport/flow.h"

#include "discretization/halo_fields.h"
#include "numerics/point_evaluator.h"
#include "transport/source_search.h"

namespace bora::internal
{
namespace
{
class DiscreteFlow : public Flow
{
public:
  DiscreteFlow(Fields fluxes, PointEvaluator &evaluator)
      : wind(std::move(fluxes)), halo(list_of({&wind})), evaluator(&evaluator)
  {
  }

  void motion(int cell, const CellPoints &positions, int n_packs, CellPoints &rates) const override
  {
    const Space &space = wind.front().space();
    std::array<std::array<Pack, SourceSearch::max_packs>, 2> flux;
    for (SourceSearch source(space.graph(), cell, positions, n_packs); source.next();) {
      const int size = space.size(Kind::trajectory, source.cell);
      evaluator->set_points(source.x.data(), source.y.data(), source.n_found, size);
      for (int direction = 0; direction < 2; ++direction)
        evaluator->evaluate(halo.modes(direction, source.cell), size, flux[direction].data());
      const Chart &chart = space.chart(source.cell);
      for (int i = 0; i < source.n_found; ++i) {
        const int p = source.packs[i];
        const Triple<Pack> rate =
            chart.motion<Pack>(positions.get(p), {source.x[i], source.y[i]}, flux[0][i], flux[1][i]);
        const Triple<Pack> other = rates.get(p);
        const Mask &mine = source.inside[i];
        rates.set(
            p, {select(mine, rate.x, other.x), select(mine, rate.y, other.y), select(mine, rate.z, other.z)});
      }
    }
  }

  void motion_at_nodes(int cell, const CellPoints &nodes, int n_packs, CellPoints &rates) const override
  {
    const Space &space = wind.front().space();
    const int n = space.size(Kind::trajectory, cell);
    std::array<CellValues, 2> flux;
    for (int direction = 0; direction < 2; ++direction) {
      cell_to_nodes(n).apply(halo.modes(direction, cell), flux[direction]);
      std::fill_n(&flux[direction][n * n], lanes, flux[direction][n * n - 1]);
    }
    const PointGrid &grid = gauss_grid(n);
    for (int p = 0; p < n_packs; ++p)
      rates.set(p, space.chart(cell).motion<Pack>(nodes.get(p), {grid.x[p], grid.y[p]},
                                                  as_packs(flux[0].data())[p], as_packs(flux[1].data())[p]));
  }

private:
  Fields wind;
  HaloFields halo;
  PointEvaluator *evaluator;
};

class AnalyticFlow : public Flow
{
public:
  AnalyticFlow(const Domain &domain, std::function<Vector3(const Vector3 &)> velocity)
      : domain(domain), velocity(std::move(velocity))
  {
  }

  void motion(int /*cell*/, const CellPoints &positions, int n_packs, CellPoints &rates) const override
  {
    for (int node = 0; node < n_packs * lanes; ++node) {
      const Vector3 rate = (1 / domain.scale()) * velocity(domain.point_toward(positions.point(node)));
      rates.components[0][node] = rate.x;
      rates.components[1][node] = rate.y;
      rates.components[2][node] = rate.z;
    }
  }

private:
  Domain domain;
  std::function<Vector3(const Vector3 &)> velocity;
};
} // namespace

std::unique_ptr<Flow> discrete_flow(Fields wind, PointEvaluator &evaluator)
{
  return std::make_unique<DiscreteFlow>(std::move(wind), evaluator);
}

std::unique_ptr<Flow> analytic_flow(const Domain &domain, std::function<Vector3(const Vector3 &)> velocity)
{
  return std::make_unique<AnalyticFlow>(domain, std::move(velocity));
}
} // namespace bora::internal
