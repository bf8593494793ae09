#include "simulation/chain.h"

#include "driving/parent_run.h"
#include "parameters/common_assignments.h"
#include "parameters/parameter_values.h"
#include "simulation/domain_picture.h"
#include "simulation/reports.h"

#include <deque>

namespace bora::internal
{
namespace
{
CaseContext air_of(const Configuration &configuration, const Log &log)
{
  CaseContext context;
  context.planet = configuration.planet;
  context.log = log;
  configuration.model().prepare_case(configuration, context);
  return context;
}

void require_link(const Configuration &parent, const Configuration &child, const Log &log)
{
  const std::string name = child.parameters.describe("Boundary/Parent");
  const double interval = parent.schedule().nesting_interval;
  if (interval == 0)
    throw InputError(
        text(name, " stores no states for a region. It must be a three-dimensional run on the sphere, ",
             "with an Output/Nesting interval above 0."));
  if (std::abs(std::remainder(child.boundary.start, interval)) > 1e-12 * child.boundary.start)
    throw InputError(text(child.parameters.describe("Boundary/Start"), " is no multiple of the parent's ",
                          parent.parameters.describe("Output/Nesting interval"), ". Change one of them."));
  const CaseContext of_parent = air_of(parent, [](const std::string &) {});
  NestingHead head;
  head.planet = parent.planet;
  head.vertical.lid = of_parent.height;
  head.region = parent.mesh.domain().part_of_sphere();
  head.zone_width = parent.least_zone_width(of_parent.height);
  if (of_parent.is_moist)
    head.tracers.push_back({"vapour", {}, true});
  require_fit(head, name, child.mesh.domain().part_of_sphere().value(), air_of(child, log));
}
} // namespace

Assignments parent_assignments(const Configuration &child, const Communicator &ranks)
{
  const std::string source = "the region that it drives";
  Assignments all = to_assignments({{"Output/Nesting interval", "1 h"}}, source);
  const Assignments own = read_common_assignments(
      child.boundary.parent,
      to_assignments({{"Time/End", spell_duration(child.boundary.start + child.time.end)}}, source), ranks);
  all.insert(all.end(), own.begin(), own.end());
  return all;
}

void check_chain(const Assignments &assignments, const Settings &former_defaults, const std::string &picture,
                 const Communicator &ranks, const Log &log)
{
  constexpr std::size_t longest = 12;
  std::deque<Configuration> links; // From the outermost.
  ranks.fail_together([&] { links.emplace_front(assignments, former_defaults); });
  while (links.front().boundary.is_chained()) {
    if (links.size() == longest)
      throw InputError(
          text(links.front().parameters.describe("Boundary/Parent"), " makes a chain of over ", longest,
               " runs. If it is its own ancestor, as by an include, set that one's parent to nothing."));
    links.front().boundary.is_only_checked = true;
    ranks.fail_together([&] { links.front().validate(); });
    const Assignments of_parent = parent_assignments(links.front(), ranks);
    ranks.fail_together([&] { links.emplace_front(of_parent); });
  }

  std::vector<const Configuration *> chain;
  std::vector<double> zone_widths;
  for (const Configuration &link : links) {
    if (links.size() > 1)
      log(text("Run ", chain.size() + 1, " of a chain of ", links.size(), ":"));
    if (chain.empty()) {
      const std::unique_ptr<Model> model = make_model(link, ranks, log);
      model->prepare_output();
      describe_run(*model, log);
      zone_widths.push_back(model->memory()["zone width"]);
    } else {
      ranks.fail_together([&] { require_link(*chain.back(), link, log); });
      zone_widths.push_back(link.least_zone_width(air_of(link, log).height));
      initialize_case(link, ranks, log);
      log(text(link.case_name, " in a region with ",
               std::llround(link.mesh.finest_spacing(link.discretization.pressure_degree + 1)),
               " m between nodes, to ", link.parameters.value("Time/End"), " in steps of ", link.time.step,
               " s"));
    }
    chain.push_back(&link);
  }
  if (!picture.empty())
    ranks.on_root([&] { draw_domains(chain, zone_widths, picture); });
}
} // namespace bora::internal
