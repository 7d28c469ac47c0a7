refsynth_test(service_test refsynth_service absl::status)
set_target_properties(service_test PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
