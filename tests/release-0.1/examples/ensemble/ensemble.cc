// A program with a main of its own: an ensemble of flows over mountains of several heights (Williamson 5).
// The ranks split into teams, each of which runs its share of the members.
#include <bora/base/mpi_session.h>
#include <bora/numerics/place.h>
#include <bora/simulation/simulation.h>

#include <algorithm>
#include <iomanip>
#include <iostream>

namespace
{
const std::vector<int> mountain_heights{0, 1000, 2000}; // m

// The height of the surface in the mountain's lee after two days, in m.
double forecast(int mountain_height, MPI_Comm team)
{
  bora::Simulation simulation("",
                              {{"Case/Name", "williamson5"},
                               {"Case/Williamson5/Mountain height", std::to_string(mountain_height)},
                               {"Mesh/Cells", "4"},
                               {"Time/Step", "2 h"}},
                              team);
  simulation.advance_to(2 * bora::seconds_per_day);
  const bora::Place lee{300 * bora::radians_per_degree, 30 * bora::radians_per_degree};
  return simulation.snapshot().evaluate("surface_height", {lee.up()}).front();
}
} // namespace

int main(int argc, char **argv)
{
  const bora::MpiSession session(argc, argv);
  int rank = 0;
  int n_ranks = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &n_ranks);
  const int n_members = static_cast<int>(mountain_heights.size());
  const int n_teams = std::min(n_ranks, n_members);
  MPI_Comm team = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, rank % n_teams, rank, &team);

  std::vector<double> results(n_members, 0);
  try {
    for (int member = rank % n_teams; member < n_members; member += n_teams)
      results[member] = forecast(mountain_heights[member], team);
  } catch (const std::exception &error) {
    std::cerr << "Error: " << error.what() << std::endl;
    MPI_Abort(MPI_COMM_WORLD, 1); // The other teams would wait for this one.
  }
  MPI_Comm_free(&team);

  MPI_Allreduce(MPI_IN_PLACE, results.data(), n_members, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  if (rank == 0) {
    std::cout << "mountain_height,surface_height\n" << std::fixed << std::setprecision(3);
    for (int member = 0; member < n_members; ++member)
      std::cout << mountain_heights[member] << ',' << results[member] << '\n';
  }
}
