cmake_minimum_required(VERSION 3.18)
project(ensemble LANGUAGES C CXX)

find_package(Bora 0.1 REQUIRED)
add_executable(ensemble ensemble.cc)
target_link_libraries(ensemble PRIVATE Bora::Bora)
