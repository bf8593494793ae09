#pragma once

#include "geometry/domain.h"
#include "parameters/parameter_set.h"

#include <map>
#include <optional>

namespace bora::internal
{
struct Station
{
  std::string name;
  Vector3 point;                ///< See Domain.
  std::optional<double> height; ///< In m, if the user gave a third number.
};

/// The section `Stations`, in which each setting, under any name, is a place.
class StationParameters
{
public:
  void declare(Parameters &parameters, const Assignments &assignments);

  /// In the order of the file, without those that were set to nothing. Throws InputError on a bad place. Only
  /// @p with_heights may it have a third number.
  std::vector<Station> read(const Parameters &parameters, const Domain &domain, bool with_heights) const;

  bool empty() const { return names.empty(); }

private:
  std::vector<std::string> names;
  std::map<std::string, std::string> places;
  std::map<std::string, std::string> coordinates; ///< See Assignment. By the folded name.
};
} // namespace bora::internal
