// Prints the main kernels' rates as shares of what one core can do. Those of two dimensions are here, and
// run on the cubed sphere of 16 at degrees 4/5.
#include <bora/base/mpi_session.h>

#include "kernel.h"
#include "numerics/point_evaluator.h"
#include "numerics/tensor_product.h"
#include "solvers/separable_blocks.h"

#include <cstdio>
#include <ctime>

namespace bora::internal
{
namespace
{
/// Nodes a direction: the pressure's, the velocity's, and the split rule's if it were one square.
constexpr int m = 5;
constexpr int n = 6;
constexpr int n_points = 12;

/// Independent chains of multiplications and additions, enough of them to hide the latency.
Kernel peak_arithmetic()
{
  constexpr int n_chains = 12;
  constexpr int length = 20000;
  return {"Peak arithmetic", 2. * lanes * n_chains * length, 0, [seed = Pack(0.5)]() mutable {
            std::array<Pack, n_chains> chains;
            for (int c = 0; c < n_chains; ++c)
              chains[c] = seed * c;
            for (int i = 0; i < length; ++i)
#pragma GCC unroll 12
              for (Pack &chain : chains)
                chain = chain * 0.5 + 0.25;
            for (const Pack &chain : chains)
              seed = min(seed, chain);
          }};
}

/// On as many bytes as a step works on, which is more than the core's own caches hold.
Kernel peak_memory()
{
  constexpr std::size_t size = 1 << 19;
  return {"Peak memory rate", 0, 3. * sizeof(double) * size,
          [a = Array<double>(size, 0.), b = Array<double>(size, 1.)]() mutable {
            for_each_index(size, [&](std::size_t i) { a[i] += b[i]; });
          }};
}

std::vector<Kernel> point_kernels()
{
  struct Data
  {
    PointGrid points{gauss(n_points).nodes};
    BasisTable table;
    std::vector<double> modes = std::vector<double>(n * n, 0.1);
    Array<Pack> values = points.x;
  };
  const auto data = std::make_shared<Data>();
  const double count = n_points * n_points;
  return {{"Legendre basis at points", count * 2 * 4 * (n - 1), 0,
           [=] {
             data->table.set_points(data->points.x.data(), data->points.y.data(), data->points.n_packs(), n);
           }},
          {"A field at points", count * 2 * (n * n - 1), 0,
           [=] { data->table.evaluate(data->modes.data(), n, data->values.data()); }},
          {"Moments from points", count * (2 * n * n + n), 0,
           [=] { data->table.integrate(data->points.x.data(), n, data->modes.data()); }}};
}

/// Unlike wall time, it stands still while other programs have the core.
double processor_seconds()
{
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

/// Takes turns, so that a slow spell of the machine touches all kernels, and keeps each one's best time.
void measure(std::vector<Kernel> &kernels)
{
  for (int round = 0; round < 100; ++round)
    for (Kernel &kernel : kernels) {
      const int repeats = std::max(5, static_cast<int>(1e7 / (kernel.flops + kernel.bytes)));
      const double start = processor_seconds();
      for (int i = 0; i < repeats; ++i)
        kernel.run();
      kernel.seconds = std::min(kernel.seconds, (processor_seconds() - start) / repeats);
    }
}

/// The first two kernels are the peaks.
void print(const std::vector<Kernel> &kernels)
{
  const auto column = [](const Kernel &kernel, const Kernel &peak, double Kernel::*amount) {
    const double rate = kernel.*amount / kernel.seconds;
    if (rate > 0)
      std::printf(" %.1f (%.0f %%)", rate / 1e9, 100 * rate * peak.seconds / peak.*amount);
    std::printf(" |");
  };
  std::printf("| Kernel | GFlop/s | GB/s |\n|---|---|---|\n");
  for (const Kernel &kernel : kernels) {
    std::printf("| %s |", kernel.name);
    column(kernel, kernels[0], &Kernel::flops);
    column(kernel, kernels[1], &Kernel::bytes);
    std::printf("\n");
  }
}

void compare_kernels()
{
  MeshParameters cube;
  cube.cells = {16};
  Mesh mesh(make_layout(cube), Communicator(MPI_COMM_SELF));
  Space space(mesh, m - 1, n - m);
  const Operators operators(space);
  const Nodal pressure(space.n_nodes(Kind::pressure), 1.);
  const Nodal ones(space.n_nodes(Kind::velocity), 1.);
  const Nodal zeros(ones.size(), 0.);
  const HelmholtzOperator helmholtz(operators, operators.faces(),
                                    {pressure, {{{ones, zeros}, {zeros, ones}}}});
  const SeparableBlocks blocks(helmholtz);
  const Field wind(space, Kind::velocity, ones);
  Nodal result(pressure.size());

  // A multiplication and an addition for each matrix entry that CellKernels applies.
  constexpr double derivative = 2 * (m * n * (m + 2) + n * n * m);
  const double flops = 2. * space.n_cells();
  const double bytes = 8. * space.n_cells();
  std::vector<Kernel> kernels{peak_arithmetic(), peak_memory()};
  for (const Kernel &kernel : point_kernels())
    kernels.push_back(kernel);
  kernels.push_back({"Helmholtz operator", flops * (2 * derivative + 4 * n * n + 9 * m * m),
                     bytes * (4 * n * n + 6 * m * m + 36 * m),
                     [&] { helmholtz.apply(pressure.data(), result.data()); }});
  kernels.push_back({"Inverse blocks", flops * 4 * m * m * m, bytes * 3 * m * m, [&] {
                       for (const Space::Batch &batch : space.batches()) {
                         const std::size_t start = batch.start(Kind::pressure);
                         std::copy_n(&pressure[start], m * m * lanes, &result[start]);
                         blocks.apply(batch, &result[start]);
                       }
                     }});
  kernels.push_back({"Modes to nodes", flops * 2 * n * n * n, bytes * 2 * n * n, [&] { wind.nodal(); }});
  kernels.push_back({"Pointwise fluxes", flops * 3 * n * n, bytes * 10 * n * n,
                     [&, velocity = NodalVector{ones, ones}] { operators.fluxes(velocity); }});
  for (const Kernel &kernel : atmosphere_kernels())
    kernels.push_back(kernel);
  measure(kernels);
  print(kernels);
}
} // namespace
} // namespace bora::internal

int main(int argc, char **argv)
{
  const bora::MpiSession session(argc, argv);
  bora::internal::compare_kernels();
}
