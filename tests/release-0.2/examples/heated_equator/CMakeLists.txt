cmake_minimum_required(VERSION 3.18)
project(heated_equator LANGUAGES C CXX)

find_package(Bora 0.1 REQUIRED)
bora_add_plugin(heated_equator heated_equator.cc)
