#pragma once

#include "diagnostics/error_norms.h"
#include "simulation/model.h"

#include <filesystem>

/// @file What a run says about itself. All are collective.
namespace bora::internal
{
/// The run's size and Courant numbers.
void describe_run(const Model &model, const Log &log);

/// Writes summary.json into @p folder, and prints the errors, the drifts and the time by phase.
void summarize_run(const Model &model, const std::vector<ErrorNorms> &errors,
                   const std::vector<std::string> &warnings, const std::filesystem::path &folder,
                   const Log &log);
} // namespace bora::internal
