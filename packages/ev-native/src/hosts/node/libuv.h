// libuv, for this folder alone. Each function that we call is declared weak: other runtimes lack some, and must be able
// to load the addon all the same.
#pragma once

#include <uv.h>

#pragma weak uv_backend_fd
#pragma weak uv_close
#pragma weak uv_default_loop
#pragma weak uv_idle_init
#pragma weak uv_idle_start
#pragma weak uv_idle_stop
#pragma weak uv_is_closing
#pragma weak uv_loop_close
#pragma weak uv_loop_init
#pragma weak uv_metrics_info
#pragma weak uv_poll_init
#pragma weak uv_poll_start
#pragma weak uv_prepare_init
#pragma weak uv_prepare_start
#pragma weak uv_prepare_stop
#pragma weak uv_ref
#pragma weak uv_run
#pragma weak uv_signal_init
#pragma weak uv_signal_start
#pragma weak uv_signal_stop
#pragma weak uv_timer_get_due_in
#pragma weak uv_timer_init
#pragma weak uv_timer_start
#pragma weak uv_unref
#pragma weak uv_update_time
#pragma weak uv_walk
