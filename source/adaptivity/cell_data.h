#pragma once

#include "equations/equations.h"
#include "time_stepping/state.h"

/// @file A state taken apart by cells, in which form it changes degrees, moves between ranks and is stored.
namespace bora::internal
{
/// For each own cell: its degree, then the modes of each of State::all_fields().
using CellData = std::vector<std::vector<double>>;

/// Takes a state apart at the cells' new @p degrees. Every field keeps each cell's integral.
CellData take_apart(const State &state, const std::vector<int> &degrees);

/// Gives the space the cells' degrees, lets all that depends on it follow, and fills the state's fields.
void put_together(const CellData &cells, Operators &operators, Equations &equations, State &state);

/// The own cells' degrees.
std::vector<int> degrees_of(const Space &space);
} // namespace bora::internal
