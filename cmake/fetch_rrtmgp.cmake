# Usage: cmake -DFOLDER=build/rrtmgp -P cmake/fetch_rrtmgp.cmake
# Unpacks conda-forge's build of RTE+RRTMGP (BSD-3-Clause) there. Its libraries need only libgfortran.
cmake_minimum_required(VERSION 3.18)

set(package rte_rrtmgp-v1.9.0-py39h3ccf219_1)
set(checksum fea57067f2cd02e71fb6ee8f0a3195d89089ecb4717103cf0db404ef075fc98c)
set(draft ${FOLDER}.tmp)

file(REMOVE_RECURSE ${draft})
file(DOWNLOAD https://conda.anaconda.org/conda-forge/linux-64/${package}.conda ${draft}/package.zip
  EXPECTED_HASH SHA256=${checksum} INACTIVITY_TIMEOUT 60)
file(ARCHIVE_EXTRACT INPUT ${draft}/package.zip DESTINATION ${draft})
file(ARCHIVE_EXTRACT INPUT ${draft}/pkg-${package}.tar.zst DESTINATION ${draft}/files)
file(RENAME ${draft}/files ${FOLDER})
file(REMOVE_RECURSE ${draft})
