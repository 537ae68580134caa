/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * libvcrtc: programs a vcrtc device, reads its picture, and renders scenes without one.
 *
 * A function that can fail returns a negative errno, and leaves a line of English
 * for vcrtc_last_error(). Handles are opaque. Threads may share a struct vcrtc;
 * any other handle is for one thread at a time. Unknown flags are refused.
 */
#ifndef VCRTC_H
#define VCRTC_H

#include <stddef.h>
#include <stdint.h>

#include "vcrtc_ioctl.h"

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

/* An open control node. */
struct vcrtc;
/* Settings that are collected to be applied, or rendered, as one transaction. */
struct vcrtc_change;
/* One frame's pixels. */
struct vcrtc_picture;

/**
 * vcrtc_version() - the library's release
 *
 * Return: a string such as "1.0.0".
 */
const char *vcrtc_version(void);

/**
 * vcrtc_last_error() - why this thread's last failed call failed
 *
 * Return: one line without a newline, valid until the thread's next failure.
 */
const char *vcrtc_last_error(void);

/**
 * vcrtc_open() - open a device
 * @index: N of /dev/vcrtcN
 * @device: receives the handle
 *
 * If the user may read the node but not write it, the handle is read-only. It can read
 * registers and statistics, capture frames and save scenes, but vcrtc_apply(), vcrtc_map(),
 * vcrtc_microcode_set() and vcrtc_script_draw() fail on it with -EACCES.
 *
 * Return: 0, -ENODEV if there is no such device, -EACCES if the user may not even read the
 * node, or another error.
 */
int vcrtc_open(unsigned int index, struct vcrtc **device);

/**
 * vcrtc_close() - close a device and unmap its memory; its programming stays
 * @device: the handle, or NULL
 */
void vcrtc_close(struct vcrtc *device);

/**
 * vcrtc_fd() - the control node's descriptor, for poll() and ioctl()
 * @device: the device, which keeps the descriptor
 *
 * Return: the descriptor.
 */
int vcrtc_fd(const struct vcrtc *device);

/**
 * vcrtc_get_info() - describe a device and what it is doing
 * @device: the device
 * @info: receives the description
 * @size: ``sizeof(*info)``, which lets the structure grow
 *
 * Return: 0 or an error.
 */
int vcrtc_get_info(struct vcrtc *device, struct vcrtc_info *info, size_t size);

/**
 * vcrtc_map() - map the refresh memory, whose writes are not latched
 * @device: the device
 * @memory: receives the address, which is valid until vcrtc_close()
 * @size: receives the number of bytes; may be NULL
 *
 * Return: 0 or an error.
 */
int vcrtc_map(struct vcrtc *device, void **memory, size_t *size);

/**
 * vcrtc_wait_vblank() - wait until the next frame begins
 * @device: the device
 * @frame: receives that frame's number; may be NULL
 *
 * Return: 0, -EINTR after a signal's handler, or another error.
 */
int vcrtc_wait_vblank(struct vcrtc *device, uint64_t *frame);

/**
 * vcrtc_get() - read a register as ``vcrtc get`` prints it
 * @device: the device
 * @name: such as "window1.mix"
 * @value: receives a string, which the caller passes to free()
 *
 * Return: 0 or an error.
 */
int vcrtc_get(struct vcrtc *device, const char *name, char **value);

/**
 * vcrtc_get_number() - read a register that is not a list, as the ioctls give it
 * @device: the device
 * @name: such as "source1.pan_x"
 * @value: receives the value
 *
 * Return: 0 or an error.
 */
int vcrtc_get_number(struct vcrtc *device, const char *name, int64_t *value);

/**
 * vcrtc_save() - write a device's programming and memory as a scene
 * @device: the device
 * @path: the scene. The files that it names are written beside it.
 *
 * Return: 0, or an error with an older scene of that name left as it was.
 */
int vcrtc_save(struct vcrtc *device, const char *path);

/* The change starts from the reset state and a cleared memory. */
#define VCRTC_CHANGE_RESET	(1U << 0)

/**
 * vcrtc_change_new() - start an empty change
 * @flags: 0 or VCRTC_CHANGE_RESET
 * @change: receives the handle
 *
 * Return: 0 or an error.
 */
int vcrtc_change_new(unsigned int flags, struct vcrtc_change **change);

/**
 * vcrtc_change_from_scene() - read a scene as a change that starts with a reset
 * @path: the scene, or "-" for standard input
 * @change: receives the handle
 *
 * Return: 0 or an error.
 */
int vcrtc_change_from_scene(const char *path, struct vcrtc_change **change);

/**
 * vcrtc_change_free() - free a change
 * @change: the handle, or NULL
 */
void vcrtc_change_free(struct vcrtc_change *change);

/**
 * vcrtc_change_set() - add a setting, as ``vcrtc set`` takes it
 * @change: the change
 * @name: a register, or a key such as "timing.mode" or "source1.image"
 * @value: its value. A file that it names is read when the change is used.
 *
 * A name that the change already has takes the new value, so one change can serve
 * frame after frame.
 *
 * Return: 0, or an error with the change left as it was.
 */
int vcrtc_change_set(struct vcrtc_change *change, const char *name, const char *value);

/**
 * vcrtc_change_set_number() - add a setting from a number
 * @change: the change
 * @name: a register that is not a list
 * @value: its value, as the ioctls take it
 *
 * Return: as vcrtc_change_set().
 */
int vcrtc_change_set_number(struct vcrtc_change *change, const char *name, int64_t value);

/**
 * vcrtc_change_write() - add a write to memory, latched with the registers
 * @change: the change
 * @start: where the first byte goes
 * @data: the bytes, which are copied
 * @size: how many there are
 *
 * These writes are made in order, after those of images and data files.
 *
 * Return: 0 or an error.
 */
int vcrtc_change_write(struct vcrtc_change *change, uint64_t start, const void *data, size_t size);

/**
 * vcrtc_apply() - make a change as one transaction, and wait for its vblank
 * @device: the device
 * @change: the change, which may be used again
 * @flags: VCRTC_COMMIT_TEST_ONLY, VCRTC_COMMIT_NO_WAIT, or 0
 *
 * Return: the VCRTC_STATUS_* bits, or an error, which is -EINVAL for a refusal.
 */
int vcrtc_apply(struct vcrtc *device, const struct vcrtc_change *change, unsigned int flags);

/**
 * vcrtc_picture_new() - make an empty picture
 * @picture: receives the handle
 *
 * Return: 0 or an error.
 */
int vcrtc_picture_new(struct vcrtc_picture **picture);

/**
 * vcrtc_picture_free() - free a picture
 * @picture: the handle, or NULL
 */
void vcrtc_picture_free(struct vcrtc_picture *picture);

/* Compose every row, even those that are known not to have changed. */
#define VCRTC_PICTURE_WHOLE	(1U << 0)

/**
 * vcrtc_picture_capture() - wait for a device's next frame, and take it
 * @picture: the picture. Used again, it costs only the rows that may have changed.
 * @device: the device
 * @flags: 0 or VCRTC_PICTURE_WHOLE
 *
 * Return: 0, -EINTR after a signal's handler, or another error.
 */
int vcrtc_picture_capture(struct vcrtc_picture *picture, struct vcrtc *device, unsigned int flags);

/**
 * vcrtc_picture_render() - compose what a change would show, with no device
 * @picture: the picture
 * @change: the change, which is made to a chip that has just been reset
 * @memory_mb: that chip's memory in MiB, or 0 for the module's default
 * @mode: its timing after reset, such as "640x480@60", or NULL for the default
 *
 * Return: 0 or an error, which is -EINVAL for a refusal.
 */
int vcrtc_picture_render(struct vcrtc_picture *picture, const struct vcrtc_change *change,
			 unsigned int memory_mb, const char *mode);

/**
 * vcrtc_picture_pixels() - a picture's pixels
 * @picture: the picture
 * @width: receives its width
 * @height: receives its height
 *
 * Return: rows of 0xffrrggbb with no gaps, valid until the picture is next filled.
 */
const uint32_t *vcrtc_picture_pixels(const struct vcrtc_picture *picture, unsigned int *width,
				     unsigned int *height);

/**
 * vcrtc_picture_row_changed() - whether the last capture wrote a row
 * @picture: the picture
 * @y: the row
 *
 * Return: 0 if the row is as it was before, else 1.
 */
int vcrtc_picture_row_changed(const struct vcrtc_picture *picture, unsigned int y);

/**
 * vcrtc_picture_frame() - which frame a picture was captured from
 * @picture: the picture
 * @time_ns: receives when that frame began, by CLOCK_MONOTONIC; may be NULL
 *
 * Return: the frame's number, or 0 for a rendered picture.
 */
uint64_t vcrtc_picture_frame(const struct vcrtc_picture *picture, uint64_t *time_ns);

/**
 * vcrtc_picture_write() - write a picture to a file
 * @picture: the picture
 * @path: a name that ends in .png or .ppm, or "-" for PPM on standard output
 *
 * Return: 0, or an error with an older file of that name left as it was.
 */
int vcrtc_picture_write(const struct vcrtc_picture *picture, const char *path);

/**
 * vcrtc_microcode_assemble() - make a program from source, or from binary microcode
 * @source: the bytes of a file, in any encoding that ``vcrtc asm`` takes
 * @size: how many there are
 * @type: VCRTC_BLOB_TIMING or VCRTC_BLOB_DISPLAY: the program to take from it
 * @program: receives the program
 *
 * Return: 0 or an error, whose message gives the line and the column.
 */
int vcrtc_microcode_assemble(const void *source, size_t size, enum vcrtc_blob_type type,
			     struct vcrtc_microcode *program);

/**
 * vcrtc_microcode_read() - the same, from a file
 * @path: the file, or "-" for standard input
 * @type: VCRTC_BLOB_TIMING or VCRTC_BLOB_DISPLAY
 * @program: receives the program
 *
 * Return: 0 or an error.
 */
int vcrtc_microcode_read(const char *path, enum vcrtc_blob_type type,
			 struct vcrtc_microcode *program);

/**
 * vcrtc_microcode_disassemble() - make source that assembles to exactly a program
 * @program: the program
 * @type: VCRTC_BLOB_TIMING or VCRTC_BLOB_DISPLAY
 * @source: receives a string, which the caller passes to free()
 *
 * Return: 0 or an error, which is -EINVAL if the chip would not take one of the words.
 */
int vcrtc_microcode_disassemble(const struct vcrtc_microcode *program, enum vcrtc_blob_type type,
				char **source);

/**
 * vcrtc_microcode_get() - read the program that a device runs
 * @device: the device, or NULL for the default program
 * @type: VCRTC_BLOB_TIMING or VCRTC_BLOB_DISPLAY
 * @program: receives the program
 *
 * Return: 0 or an error.
 */
int vcrtc_microcode_get(struct vcrtc *device, enum vcrtc_blob_type type,
			struct vcrtc_microcode *program);

/**
 * vcrtc_microcode_set() - replace a program as one transaction, and wait for its vblank
 * @device: the device
 * @type: VCRTC_BLOB_TIMING or VCRTC_BLOB_DISPLAY
 * @program: the program, or NULL for the default one
 *
 * A program's constants may change from call to call, which animates it.
 *
 * Return: 0 or an error, which is -EINVAL for a refusal.
 */
int vcrtc_microcode_set(struct vcrtc *device, enum vcrtc_blob_type type,
			const struct vcrtc_microcode *program);

/* Drawing commands that are collected to be drawn as one batch. */
struct vcrtc_script;

/**
 * vcrtc_script_new() - start an empty draw script
 * @script: receives the handle
 *
 * Return: 0 or an error.
 */
int vcrtc_script_new(struct vcrtc_script **script);

/**
 * vcrtc_script_read() - read a draw script, which has a command on each line
 * @path: the file, or "-" for standard input
 * @script: receives the handle
 *
 * Return: 0 or an error.
 */
int vcrtc_script_read(const char *path, struct vcrtc_script **script);

/**
 * vcrtc_script_free() - free a draw script
 * @script: the handle, or NULL
 */
void vcrtc_script_free(struct vcrtc_script *script);

/**
 * vcrtc_script_add() - add one command
 * @script: the script
 * @format: as for printf(), making a line such as "dot 3 4 #ff8000"
 * @...: its arguments
 *
 * Return: 0, or an error with the script left as it was.
 */
int vcrtc_script_add(struct vcrtc_script *script, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* Return once the batch is queued. vcrtc_close() stops what is not yet drawn. */
#define VCRTC_SCRIPT_NO_WAIT	(1U << 0)

/**
 * vcrtc_script_draw() - draw a script as one batch, and wait until it is drawn
 * @script: the script, which may be used again
 * @device: the device
 * @source: where to draw, 1 to 15
 * @flags: 0 or VCRTC_SCRIPT_NO_WAIT
 *
 * Return: 0, -EINVAL for a refusal, when nothing is drawn, -EINTR after a signal's
 * handler, when the batch may still be drawn, or another error.
 */
int vcrtc_script_draw(const struct vcrtc_script *script, struct vcrtc *device, unsigned int source,
		      unsigned int flags);

/**
 * vcrtc_wait_drawn() - wait until every batch that this handle queued has ended
 * @device: the device, whose descriptor then polls as POLLOUT
 *
 * Return: 0, -EINTR after a signal's handler, or the error of a batch that stopped early.
 */
int vcrtc_wait_drawn(struct vcrtc *device);

/**
 * vcrtc_get_stats() - read the memory bus's slots and the drawing processor's counters
 * @device: the device
 * @stats: receives them
 * @size: ``sizeof(*stats)``, which lets the structure grow
 *
 * Return: 0 or an error.
 */
int vcrtc_get_stats(struct vcrtc *device, struct vcrtc_stats *stats, size_t size);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* VCRTC_H */
