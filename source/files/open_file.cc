#include "files/open_file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

namespace bora::internal
{
OpenFile::OpenFile(std::filesystem::path file_path, Access access) : path(std::move(file_path))
{
  const int mode = access == Access::read ? O_RDONLY : O_RDWR | O_CREAT;
  descriptor = ::open(path.c_str(), mode | O_CLOEXEC | (access == Access::replace ? O_TRUNC : 0), 0666);
  if (descriptor < 0)
    fail("open");
}

OpenFile::~OpenFile()
{
  ::close(descriptor);
}

std::uint64_t OpenFile::size() const
{
  struct stat status = {};
  if (::fstat(descriptor, &status) != 0)
    fail("read");
  return status.st_size;
}

std::string OpenFile::read(std::uint64_t offset, std::size_t length) const
{
  length = std::min<std::uint64_t>(length, size() - std::min(offset, size()));
  std::string bytes(length, '\0');
  for (std::size_t done = 0; done < length;) {
    const ssize_t count = ::pread(descriptor, &bytes[done], length - done, static_cast<off_t>(offset + done));
    if (count == 0)
      return bytes.substr(0, done);
    if (count > 0)
      done += count;
    else if (errno != EINTR)
      fail("read");
  }
  return bytes;
}

void OpenFile::write(std::uint64_t offset, std::string_view bytes) const
{
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count =
        ::pwrite(descriptor, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (count >= 0)
      done += count;
    else if (errno != EINTR)
      fail("write");
  }
}

void OpenFile::truncate(std::uint64_t length) const
{
  if (::ftruncate(descriptor, static_cast<off_t>(length)) != 0)
    fail("shorten");
}

bool OpenFile::reserve(std::uint64_t length) const
{
  rlimit limit = {};
  if (::getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < length)
    return false;
  return ::fallocate(descriptor, FALLOC_FL_KEEP_SIZE, 0, static_cast<off_t>(length)) == 0 ||
         (errno != ENOSPC && errno != EDQUOT && errno != EFBIG);
}

void OpenFile::sync() const
{
  // Some file systems cannot sync a folder, and say so with EINVAL.
  if (::fsync(descriptor) != 0 && errno != EINVAL)
    fail("write");
}

bool OpenFile::try_lock() const
{
  // Cluster file systems may be mounted without locks. That must not bar every run.
  return ::flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void OpenFile::fail(const char *action) const
{
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(),
                          std::string("Cannot ") + action + " '" + path.string() + "'");
}

std::string read_whole_file(const std::filesystem::path &path)
{
  const OpenFile file(path, OpenFile::Access::read);
  return file.read(0, file.size());
}
} // namespace bora::internal
