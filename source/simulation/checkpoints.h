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
} // namespace bora::internal
