#include "models/slice_ground.h"

#include <bora/base/errors.h>

#include <iomanip>

namespace bora::internal
{
namespace
{
std::string source_of_ground(const Configuration &configuration)
{
  const Parameters &parameters = configuration.parameters;
  if (configuration.case_name != "expression")
    return parameters.describe("Case/Name");
  const char *file = "Case/Expression/Orography file";
  return parameters.describe(parameters.value(file).empty() ? "Case/Expression/Orography" : file);
}
} // namespace

SliceGround::SliceGround(const Configuration &configuration)
    : problem(&configuration.problem<SliceProblem>()),
      subject("The ground of " + source_of_ground(configuration)), width(configuration.mesh.width)
{
  constexpr int samples = 4000;
  double lowest = problem->orography(0);
  double highest = lowest;
  for (int i = 1; i <= samples; ++i) {
    const double height = problem->orography(width * i / samples);
    lowest = std::min(lowest, height);
    highest = std::max(highest, height);
  }
  relief = highest - lowest;
  if (configuration.mesh.sides == MeshParameters::Sides::periodic)
    mismatch = problem->orography(width) - problem->orography(0);
  if (std::abs(mismatch) > relief / 2 + 1e-3)
    throw InputError(unequal_ends());
}

std::string SliceGround::unequal_ends() const
{
  return text(subject, " is at ", problem->orography(0), " m on the left and at ", problem->orography(width),
              " m on the right, but Mesh/Sides is periodic. Give both ends one height, or choose walls.");
}

void SliceGround::warn(const Model &model) const
{
  constexpr double trifle = 1e-3; // m
  if (std::abs(mismatch) > 0.01 * relief + trifle)
    model.log("Warning: " + unequal_ends() + " The ground is tilted to make them meet.");

  constexpr int samples = 64;
  double error = 0;
  double place = 0;
  for (int cell = 0; cell < model.space.n_cells(); ++cell) {
    const Chart &chart = model.space.chart(cell);
    for (int face = 0; face < n_faces; ++face)
      for (int i = 0;
           i < samples && chart.position(on_face(face, 0)).y < 1e-6 * chart.position<double>({0, 0}).y; ++i) {
        const Vector3 point = chart.point(on_face(face, (2. * i + 1) / samples - 1));
        if (const double miss = std::abs(point.y - (*this)(point.x)); miss > error) {
          error = miss;
          place = point.x;
        }
      }
  }
  const Communicator &ranks = model.space.communicator();
  const double largest = ranks.max(error);
  place = ranks.max(error == largest ? place : 0);
  if (largest > 0.1 * relief + trifle)
    model.log(text("Warning: ", subject, " is too sharp for the mesh, whose own ground is off by ",
                   std::setprecision(4), largest, " m near x = ", std::round(place),
                   " m. Smooth it, or use more cells."));
}
} // namespace bora::internal
