cmake_minimum_required(VERSION 3.18)
project(angular_momentum LANGUAGES C CXX)

find_package(Bora 0.1 REQUIRED)
bora_add_plugin(angular_momentum angular_momentum.cc)
