cmake_minimum_required(VERSION 3.18)
project(sea_breeze LANGUAGES C CXX)

find_package(Bora 0.1 REQUIRED)
bora_add_plugin(sea_breeze sea_breeze.cc)
