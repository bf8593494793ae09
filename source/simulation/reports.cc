#include "simulation/reports.h"

#include <bora/base/errors.h>
#include <bora/base/installation.h>

#include "files/run_files.h"
#include "output/summary.h"
#include "simulation/failure.h"

#include <sys/resource.h>

#include <iomanip>

namespace bora::internal
{
namespace
{
double peak_memory_mb()
{
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

/// Of the slowest rank. Every rank has been through the same phases.
void report_phases(const Model &model, Summary &summary, const Log &log)
{
  std::vector<double> seconds;
  double total = 0;
  for (const auto &[name, phase] : model.timings.by_phase()) {
    seconds.push_back(model.space.communicator().max(phase.seconds));
    total += seconds.back();
  }
  log(text('\n', std::left, std::setw(24), "Phase", std::right, std::setw(10), "Calls", std::setw(12),
           "Seconds", std::setw(8), "Share"));
  auto time = seconds.begin();
  for (const auto &[name, phase] : model.timings.by_phase()) {
    summary.set({"phases", name}, *time);
    log(text(std::left, std::setw(24), name, std::right, std::setw(10), phase.calls, std::fixed,
             std::setprecision(2), std::setw(12), *time, std::setprecision(0), std::setw(7),
             100 * *time / total, '%'));
    ++time;
  }
}
} // namespace

void describe_run(const Model &model, const Log &log)
{
  const Configuration &configuration = model.configuration;
  const int n_ranks = model.space.communicator().size();
  const double step = model.wanted_step();
  log(text("Bora ", version(), ": ", configuration.case_name, " on ", model.mesh.n_global_cells(), " cells (",
           configuration.parameters.value("Mesh/Type"), "), degrees ",
           configuration.discretization.pressure_degree, '/', configuration.discretization.velocity_degree,
           ", ", std::llround(model.unknowns().first), " unknowns, ", n_ranks,
           n_ranks == 1 ? " rank" : " ranks"));
  const bool has_scheme = configuration.reason_to_ignore("Time/Scheme").empty();
  log(text(has_scheme ? configuration.parameters.value("Time/Scheme") : "Transport", " to ",
           configuration.parameters.value("Time/End"), " in steps of ", step, " s; ",
           courant_numbers(model, step)));
  model.describe();
  if (const double stable = model.stable_step(); step > stable)
    log(text("Warning: the step may be unstable. Time/Step = 0 would take ", stable, " s."));
  if (const std::string instability = model.instability(step);
      !instability.empty() && !configuration.time.controls_step())
    log("Warning: " + instability);
}

void summarize_run(const Model &model, const std::vector<ErrorNorms> &errors,
                   const std::vector<std::string> &warnings, const std::filesystem::path &folder,
                   const Log &log)
{
  const Communicator &ranks = model.space.communicator();
  Memory memory = model.memory();
  Summary summary;
  summary.set({"version"}, version());
  summary.set({"case"}, model.configuration.case_name);
  summary.set({"finished"}, model.time() >= model.configuration.time.end);
  summary.set({"warnings"}, warnings);
  summary.set({"cells"}, model.mesh.n_global_cells());
  summary.set({"steps"}, std::llround(memory["steps"]));
  summary.set({"rejected_steps"}, std::llround(memory["rejected steps"]));
  summary.set({"retried_steps"}, std::llround(memory["retried steps"]));
  summary.set({"simulated_seconds"}, model.time());
  summary.set({"wall_seconds"}, ranks.max(memory["wall seconds"]));
  summary.set({"stepping_seconds"}, ranks.max(memory["stepping seconds"]));
  summary.set({"ranks"}, ranks.size());
  summary.set({"load_imbalance"}, model.adaptivity.imbalance());
  summary.set({"peak_memory_mb"}, ranks.max(peak_memory_mb()));
  summary.set({"mean_iterations"}, memory["iterations"] / std::max(memory["solves"], 1.));
  summary.set({"unknowns_fraction"},
              memory["steps"] > 0 ? memory["unknowns fractions"] / memory["steps"] : model.unknowns().second);
  summary.set({"mass_correction"}, memory["mass correction"]);

  std::string drifts;
  for (const auto &[name, value] : model.invariants()) {
    const double initial = memory["initial " + name];
    if (initial == 0 && value != 0 && memory["inflow of " + name] == 0) // A tracer from a source.
      continue;
    const double expected = initial + memory["inflow of " + name];
    const double drift =
        value == expected ? 0 : (value - expected) / std::max(std::abs(initial), std::abs(expected));
    summary.set({"drift", name}, drift);
    drifts += text(drifts.empty() ? "" : ", ", name, ' ', std::setprecision(2), drift);
  }
  log("Relative drifts: " + drifts);
  if (model.configuration.discretization.mass_fixer && !model.mesh.domain().has_open_sides())
    log(text("The mass fixer added ", std::setprecision(2), memory["mass correction"], " of the mass."));
  for (const ErrorNorms &error : errors) {
    summary.set({"errors", error.name, "l1"}, error.l1);
    summary.set({"errors", error.name, "l2"}, error.l2);
    summary.set({"errors", error.name, "linf"}, error.linf);
    if (!error.relative_to.empty())
      summary.set({"errors", error.name, "relative_to"}, error.relative_to);
    const char *scale = error.relative_to == "wind"
                            ? " (relative to the whole wind, as its exact value is zero)"
                        : error.relative_to == "unit" ? " (in its own unit, as its exact value is zero)"
                                                      : "";
    log(text("Error of ", error.name, std::scientific, std::setprecision(3), ": l1 ", error.l1, ", l2 ",
             error.l2, ", linf ", error.linf, scale));
  }
  model.summarize(summary);
  report_phases(model, summary, log);
  ranks.on_root([&] { summary.write(folder / run_files::summary); });
}
} // namespace bora::internal
