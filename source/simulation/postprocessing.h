#pragma once

#include "simulation/model.h"

/// @file The plugins of `Output/Postprocessors`.
namespace bora::internal
{
/// The columns, without the time, that the selected postprocessors fill.
std::vector<std::string> postprocessor_columns(const Configuration &configuration);

/// Runs the selected postprocessors, and returns their row, which holds on the first rank. Collective.
std::vector<double> postprocess(const Model &model, const std::filesystem::path &folder);
} // namespace bora::internal
