/* SPDX-License-Identifier: GPL-2.0-only */
/* The tracepoints. Each event's device is N of /dev/vcrtcN. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM vcrtc

#if !defined(VCRTC_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define VCRTC_TRACE_H

#include <linux/tracepoint.h>

TRACE_EVENT(vcrtc_vblank,
	    TP_PROTO(unsigned int device, u64 frame, s64 time_ns),
	    TP_ARGS(device, frame, time_ns),
	    TP_STRUCT__entry(__field(unsigned int, device)
			     __field(u64, frame)
			     __field(s64, time_ns)),
	    TP_fast_assign(__entry->device = device;
			   __entry->frame = frame;
			   __entry->time_ns = time_ns;),
	    TP_printk("device=%u frame=%llu time_ns=%lld", __entry->device, __entry->frame,
		      __entry->time_ns));

TRACE_EVENT(vcrtc_latch,
	    TP_PROTO(unsigned int device, u64 frame, bool kms),
	    TP_ARGS(device, frame, kms),
	    TP_STRUCT__entry(__field(unsigned int, device)
			     __field(u64, frame)
			     __field(bool, kms)),
	    TP_fast_assign(__entry->device = device;
			   __entry->frame = frame;
			   __entry->kms = kms;),
	    TP_printk("device=%u frame=%llu state=%s", __entry->device, __entry->frame,
		      __entry->kms ? "kms" : "registers"));

TRACE_EVENT(vcrtc_compose,
	    TP_PROTO(unsigned int device, u64 frame, u32 width, u32 height, s64 took_ns),
	    TP_ARGS(device, frame, width, height, took_ns),
	    TP_STRUCT__entry(__field(unsigned int, device)
			     __field(u64, frame)
			     __field(u32, width)
			     __field(u32, height)
			     __field(s64, took_ns)),
	    TP_fast_assign(__entry->device = device;
			   __entry->frame = frame;
			   __entry->width = width;
			   __entry->height = height;
			   __entry->took_ns = took_ns;),
	    TP_printk("device=%u frame=%llu size=%ux%u took_ns=%lld", __entry->device,
		      __entry->frame, __entry->width, __entry->height, __entry->took_ns));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH head
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
