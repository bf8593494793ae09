cmake_minimum_required(VERSION 3.18)
project(soil_bucket LANGUAGES C CXX)

find_package(Bora 0.1 REQUIRED)
bora_add_plugin(soil_bucket soil_bucket.cc)
