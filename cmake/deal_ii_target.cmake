# The target bora_deal_ii, for Bora's build and for find_package(Bora). Needs BORA_DEAL_II_FLAVOR.
# deal_ii_setup_target() would impose deal.II's optimization flags on the kernels, so take the rest only.
include(${DEAL_II_TARGET_CONFIG})
add_library(bora_deal_ii INTERFACE)
target_include_directories(bora_deal_ii SYSTEM INTERFACE ${DEAL_II_INCLUDE_DIRS})
target_compile_definitions(bora_deal_ii INTERFACE ${DEAL_II_USER_DEFINITIONS}
  ${DEAL_II_USER_DEFINITIONS_${BORA_DEAL_II_FLAVOR}} OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
target_link_libraries(bora_deal_ii INTERFACE ${DEAL_II_TARGET_${BORA_DEAL_II_FLAVOR}})

# A deal.II built for one kind of processor refuses to be included without the same flags.
separate_arguments(bora_machine_flags UNIX_COMMAND "${DEAL_II_CXX_FLAGS}")
list(FILTER bora_machine_flags INCLUDE REGEX "^-m")
target_compile_options(bora_deal_ii INTERFACE ${bora_machine_flags})
