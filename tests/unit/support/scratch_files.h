#pragma once

#include <bora/base/errors.h>

#include "files/atomic_file.h"
#include "files/open_file.h"

#include <gtest/gtest.h>
#include <sys/resource.h>

#include <csignal>
#include <functional>

namespace bora::internal::output_test
{
namespace fs = std::filesystem;

/// A fixture with an empty folder.
struct ScratchFiles : testing::Test
{
  ScratchFiles()
  {
    std::string name = fs::temp_directory_path() / "bora test é-XXXXXX";
    if (mkdtemp(name.data()) == nullptr)
      throw std::runtime_error("Cannot make " + name);
    scratch = name;
  }

  ~ScratchFiles() override { fs::remove_all(scratch); }

  fs::path put(const fs::path &name, const std::string &contents = "x") const
  {
    fs::create_directories((scratch / name).parent_path());
    write_atomically(scratch / name, contents);
    return scratch / name;
  }

  std::string get(const fs::path &name) const { return read_whole_file(scratch / name); }

  fs::path scratch;
};

/// While it lives, no file can grow beyond @p bytes.
class FullDisk
{
public:
  explicit FullDisk(rlim_t bytes) : earlier_handler(std::signal(SIGXFSZ, SIG_IGN))
  {
    getrlimit(RLIMIT_FSIZE, &earlier_limit);
    const rlimit limit{bytes, earlier_limit.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }

  ~FullDisk()
  {
    setrlimit(RLIMIT_FSIZE, &earlier_limit);
    std::signal(SIGXFSZ, earlier_handler);
  }

private:
  rlimit earlier_limit{};
  void (*earlier_handler)(int);
};

template <typename Error = InputError>
testing::AssertionResult fails_with(const std::string &words, const std::function<void()> &work)
{
  try {
    work();
  } catch (const Error &error) {
    if (std::string(error.what()).find(words) != std::string::npos)
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << "The message is: " << error.what();
  }
  return testing::AssertionFailure() << "Nothing was thrown.";
}

inline testing::AssertionResult fails_on_full_disk(rlim_t bytes, const std::string &file_name,
                                                   const std::function<void()> &work)
{
  const FullDisk full(bytes);
  return fails_with<std::runtime_error>(file_name, work);
}
} // namespace bora::internal::output_test
