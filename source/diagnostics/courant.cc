#include "diagnostics/courant.h"

#include "numerics/simd.h"

namespace bora::internal
{
CourantRates largest_courant_rates(const Operators &operators, const NodalVector &velocity,
                                   const Nodal &speed)
{
  const Space &space = operators.space();
  const NodalVector flux = operators.fluxes(velocity);
  Pack fastest_wind(0.);
  Pack fastest_wave(0.);
  for (const Space::Batch &batch : space.batches()) {
    const int n = space.size_at(Kind::velocity, batch.degree);
    for (int node = 0; node < n * n; ++node) {
      const auto at = [&](const Nodal &values) {
        return as_packs(&values[batch.start(Kind::velocity)])[node];
      };
      const auto length_squared = [&](int d) {
        return at(operators.flux_metric(d, 0)) * at(operators.flux_metric(d, 0)) +
               at(operators.flux_metric(d, 1)) * at(operators.flux_metric(d, 1));
      };
      const Pack scale = (n - 1) / 2. / at(operators.area(Kind::velocity));
      fastest_wind = max(fastest_wind, scale * max(abs(at(flux[0])), abs(at(flux[1]))));
      fastest_wave = max(fastest_wave, scale * at(speed) * sqrt(max(length_squared(0), length_squared(1))));
    }
  }
  const std::vector<double> largest =
      space.communicator().max({largest_lane(fastest_wind), largest_lane(fastest_wave)});
  return {largest[0], largest[1]};
}
} // namespace bora::internal
