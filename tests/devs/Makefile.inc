unit_tests += tests/devs/deadline_test tests/devs/devs_test tests/devs/order_test tests/devs/routing_test
