#include <bora/base/mpi_session.h>

#include <gtest/gtest.h>

int main(int argc, char **argv)
{
  const bora::MpiSession session(argc, argv);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
