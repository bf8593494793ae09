#pragma once

#include <bora/equations/problems.h>

#include <array>
#include <map>
#include <string>

namespace bora::internal
{
/// Where a box stands over the ground, and how it moves, along x and y. It lives in a state's memory.
struct FramePosition
{
  using Memory = std::map<std::string, double>;

  /// At rest, if the @p memory has none.
  explicit FramePosition(const Memory &memory)
  {
    for_each_number(*this, [&](const char *key, double &value) {
      const auto found = memory.find(key);
      value = found != memory.end() ? found->second : 0;
    });
  }

  void store(Memory &memory) const
  {
    for_each_number(*this, [&](const char *key, double value) { memory[key] = value; });
  }

  Wind wind() const { return {velocity[0], velocity[1]}; }

  std::array<double, 2> offset{};   ///< From its place at the start, in m.
  std::array<double, 2> velocity{}; ///< In the coming step, in m/s.
  std::array<double, 2> storm{};    ///< The velocity that the storm is thought to have.

private:
  template <typename Self, typename Visit>
  static void for_each_number(Self &self, const Visit &visit)
  {
    visit("frame x", self.offset[0]);
    visit("frame y", self.offset[1]);
    visit("frame u", self.velocity[0]);
    visit("frame v", self.velocity[1]);
    visit("storm u", self.storm[0]);
    visit("storm v", self.storm[1]);
  }
};
} // namespace bora::internal
