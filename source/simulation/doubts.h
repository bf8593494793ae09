#pragma once

#include <string>
#include <vector>

namespace bora::internal
{
class Configuration;
struct MeshLayout;

/// Sentences on settings that have no effect, or that the run cannot resolve. Each names the parameter and
/// the remedy. The configuration must be valid, and its case initialized.
std::vector<std::string> doubts_about(const Configuration &configuration, const MeshLayout &layout);

/// The lowest height of the ground under a slice or a three-dimensional atmosphere, in m; at most 0.
double lowest_ground(const Configuration &configuration);
} // namespace bora::internal
