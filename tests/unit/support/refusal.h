#pragma once

#include <bora/base/errors.h>

#include <gtest/gtest.h>

#include <functional>
#include <initializer_list>

/// Expects @p action to throw an InputError whose message holds all @p parts.
inline void expect_refusal(const std::function<void()> &action, std::initializer_list<std::string> parts)
{
  try {
    action();
    ADD_FAILURE() << "No InputError with " << *parts.begin();
  } catch (const bora::InputError &error) {
    for (const auto &part : parts)
      EXPECT_PRED_FORMAT2(testing::IsSubstring, part, std::string(error.what()));
  }
}
