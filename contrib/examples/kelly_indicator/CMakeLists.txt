cmake_minimum_required(VERSION 3.18)
project(kelly_indicator LANGUAGES C CXX)

find_package(Bora 0.1 REQUIRED)
bora_add_plugin(kelly_indicator kelly_indicator.cc)
