#include "simulation/model.h"

#include <bora/base/errors.h>

#include "geometry/local_spacing.h"
#include "input/field_request.h"
#include "simulation/doubts.h"
#include "simulation/memory_limit.h"

namespace bora::internal
{
namespace
{
CaseContext context_of(const Configuration &configuration, const Log &log)
{
  const MeshParameters &mesh = configuration.mesh;
  const Domain domain = mesh.domain();
  CaseContext context;
  context.on_slice = domain.shape() == Domain::Shape::slice;
  context.in_box = domain.shape() == Domain::Shape::box;
  context.width = mesh.width;
  context.length = mesh.length;
  context.height = mesh.height;
  context.log = log;
  context.planet = configuration.planet;
  context.node_spacing = std::sqrt(domain.area() / std::max(mesh.count_cells(), 1.)) /
                         (configuration.discretization.pressure_degree + 1);
  for (const TracerDefinition &tracer : configuration.tracers.definitions)
    context.tracers.push_back(tracer.name);
  return context;
}

/// Collective.
void add_local_spacing(const Configuration &configuration, const Communicator &ranks, CaseContext &context)
{
  const MeshParameters &mesh = configuration.mesh;
  if (!mesh.has_local_smoothing || !configuration.model().has_heights())
    return;
  context.spacings = {context.node_spacing, context.node_spacing};
  if (mesh.refinement.empty() && !mesh.from_file)
    return;
  const auto spacing =
      std::make_shared<LocalSpacing>(mesh, configuration.discretization.pressure_degree + 1, ranks);
  context.spacings = spacing->range();
  context.local_spacing = [spacing, in_box = context.in_box](const Location &location) {
    return (*spacing)(in_box ? Vector3{location.x, location.y, 0} : location.place.up());
  };
}

/// Tells a case that keeps only a part of its input where this rank's cells will lie. Collective.
void announce_own_part(const Configuration &configuration, const Communicator &ranks)
{
  auto *reader = dynamic_cast<StartFromFile *>(&configuration.selected_case());
  if (reader == nullptr || !reader->keeps_only_a_part() || ranks.size() == 1)
    return;
  MeshLayout layout;
  ranks.fail_together([&] { layout = make_layout(configuration.mesh); });
  reader->expect(Mesh(layout, ranks));
}
} // namespace

Model::Model(const ModelSetup &setup)
    : configuration(setup.configuration), log(setup.log), mesh(setup.layout, setup.ranks),
      space(mesh, configuration.discretization.pressure_degree,
            configuration.discretization.velocity_degree - configuration.discretization.pressure_degree,
            configuration.adaptivity.is_static || configuration.adaptivity.is_dynamic),
      operators(space), adaptivity(configuration.adaptivity, operators, *this)
{
}

std::pair<double, double> Model::unknowns() const
{
  double all = 0;
  double per_full_cell = 0;
  for (const Kind kind : {Kind::pressure, Kind::velocity}) {
    all += n_fields(kind) * static_cast<double>(space.n_global_modes(kind));
    per_full_cell += n_fields(kind) * std::pow(space.size_at(kind, space.max_degree()), 2);
  }
  return {all, all / (per_full_cell * static_cast<double>(mesh.n_global_cells()))};
}

VariableChoice Model::variable_choice() const
{
  std::vector<std::string> names;
  for (const FieldSpec &field : fields())
    names.push_back(field.name);
  return {configuration.output.variables, configuration.parameters.describe("Output/Variables"), names};
}

MeshLayout initialize_case(const Configuration &configuration, const Communicator &ranks, const Log &log)
{
  ranks.fail_together([&] { configuration.validate(); });
  require_memory(configuration, ranks);
  const ModelDescription &description = configuration.model();
  MeshLayout layout;
  CaseContext context = context_of(configuration, log);
  add_local_spacing(configuration, ranks, context);
  announce_own_part(configuration, ranks);
  ranks.fail_together([&] {
    description.prepare_case(configuration, context);
    configuration.selected_case().initialize(context);
    layout = description.mesh(configuration);
    if (ranks.is_root())
      for (const std::string &doubt : doubts_about(configuration, layout))
        log("Warning: " + doubt);
  });
  return layout;
}

std::unique_ptr<Model> make_model(const Configuration &configuration, const Communicator &ranks,
                                  const Log &log)
{
  MeshLayout layout = initialize_case(configuration, ranks, log);
  std::unique_ptr<Model> model =
      configuration.model().make_model({configuration, ranks, log, std::move(layout)});
  model->start();
  return model;
}
} // namespace bora::internal
