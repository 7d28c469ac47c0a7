# Built and run by scripts/bench; they are no tests, so the default build leaves them out.
find_package(benchmark REQUIRED)

add_executable(inner_loops EXCLUDE_FROM_ALL inner_loops.cc)
target_link_libraries(inner_loops PRIVATE refsynth_packs benchmark::benchmark_main)

add_executable(job_times EXCLUDE_FROM_ALL job_times.cc)
target_link_libraries(job_times PRIVATE refsynth_packs)

add_executable(small_requests EXCLUDE_FROM_ALL small_requests.cc)
target_link_libraries(small_requests PRIVATE refsynth_proto)

add_custom_target(benchmarks DEPENDS refsynth inner_loops job_times small_requests)
