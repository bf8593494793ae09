#pragma once

#include "checkpoints/checkpoint_store.h"
#include "simulation/model.h"

/// @file A model's state to and from checkpoints. Both are collective.
namespace bora::internal
{
void save_checkpoint(const Model &model, CheckpointStore &store);

/// Replaces a new model's state by the latest checkpoint's. Throws InputError, naming the parameter, if the
/// mesh or the physics have changed.
void load_checkpoint(Model &model, CheckpointStore &store, const Log &log);

/// Some defaults have changed since earlier releases. This gives them as the run in the @p store has them, so
/// that it goes on as it began. Empty if there is no checkpoint that opens. Collective.
Settings former_defaults(CheckpointStore store);
} // namespace bora::internal
