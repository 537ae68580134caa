/* SPDX-License-Identifier: GPL-2.0-only */
/* The public interface of libvcrtc. The manual's library reference is built from this file. */
#ifndef VCRTC_H
#define VCRTC_H

#include <stddef.h>
#include <stdint.h>

#include "vcrtc_ioctl.h"

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

/**
 * DOC: Overview
 *
 * libvcrtc programs a vcrtc display controller, draws in its memory and captures what it
 * shows. It can also render a scene with no device at all.
 *
 * A *device* is one control node, ``/dev/vcrtcN``, and stands for one head of a card. A
 * *transaction* is a set of writes to the registers and the memory of a head. It is either
 * shown whole from one vblank on, or refused with nothing changed. A *scene* is an INI file
 * that describes a transaction which starts with a reset. A *profile* says what a new card is
 * to be like.
 *
 * A function that can fail returns a negative errno, and leaves a one-line message for
 * vcrtc_last_error(). The library prints nothing. Unknown flags are refused with -EINVAL.
 *
 * The five kinds of handle are opaque. Threads may share a ``struct vcrtc``. Any other handle
 * may be used by only one thread at a time.
 */

/**
 * DOC: struct vcrtc
 *
 * An open control node, which gives access to one head. vcrtc_open() creates it and
 * vcrtc_close() frees it.
 */
struct vcrtc;

/**
 * DOC: struct vcrtc_change
 *
 * A list of settings and memory writes. vcrtc_apply() sends it to a device as one transaction,
 * and vcrtc_picture_render() shows its effect without a device. vcrtc_change_new() or
 * vcrtc_change_from_scene() creates it, and vcrtc_change_free() frees it.
 */
struct vcrtc_change;

/**
 * DOC: struct vcrtc_picture
 *
 * The pixels of one frame, either captured or rendered. Capturing into the same picture again
 * copies only the rows that may have changed. vcrtc_picture_new() creates it and
 * vcrtc_picture_free() frees it.
 */
struct vcrtc_picture;

/**
 * DOC: struct vcrtc_script
 *
 * A list of drawing commands, which vcrtc_script_draw() sends to a device as one batch.
 * vcrtc_script_new() or vcrtc_script_read() creates it, and vcrtc_script_free() frees it.
 */
struct vcrtc_script;

/**
 * DOC: struct vcrtc_profile
 *
 * The planes, CRTCs, encoders, connectors and limits of a card, from which vcrtc_create() makes
 * any number of cards. vcrtc_profile_read() creates it, and vcrtc_profile_free() frees it.
 */
struct vcrtc_profile;

/**
 * vcrtc_version() - get the library's version
 *
 * Return: a string such as "1.0.0".
 */
const char *vcrtc_version(void);

/**
 * vcrtc_last_error() - get the message for this thread's last failure
 *
 * Return: one line without a newline, valid until the thread's next failure.
 */
const char *vcrtc_last_error(void);

/**
 * vcrtc_open() - open the control node of one head
 * @index: N of /dev/vcrtcN. The numbers may have gaps, and vcrtc_find() gives a card's.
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
 * vcrtc_find() - find the control node of a card's head
 * @name: the card's name
 * @head: the head's number on that card, from 0
 *
 * Return: the index for vcrtc_open(), -ENODEV if there is no such card, -ENXIO if it has no such
 * head, or -EACCES if the head may be behind a node that the user may not open.
 */
int vcrtc_find(const char *name, unsigned int head);

/**
 * vcrtc_close() - close a device and unmap its memory
 * @device: the handle, or NULL
 *
 * The head keeps its registers and memory, and goes on showing the same picture.
 */
void vcrtc_close(struct vcrtc *device);

/**
 * vcrtc_fd() - get the control node's file descriptor, for poll() and ioctl()
 * @device: the device. It still owns the descriptor, so do not close that.
 *
 * Return: the descriptor.
 */
int vcrtc_fd(const struct vcrtc *device);

/**
 * vcrtc_get_info() - describe a device and what it is doing
 * @device: the device
 * @info: receives the description
 * @size: ``sizeof(*info)``, so that a program keeps working when the structure grows
 *
 * Return: 0 or an error.
 */
int vcrtc_get_info(struct vcrtc *device, struct vcrtc_info *info, size_t size);

/**
 * vcrtc_map() - map the refresh memory for reading and writing
 * @device: the device
 * @memory: receives the address, which is valid until vcrtc_close()
 * @size: receives the number of bytes; may be NULL
 *
 * Writes through the mapping are not latched: they take effect at once, so a frame may show
 * only some of them. Use vcrtc_change_write() for writes that must appear together.
 *
 * Return: 0, -EACCES if the handle is read-only, or another error.
 */
int vcrtc_map(struct vcrtc *device, void **memory, size_t *size);

/**
 * vcrtc_wait_vblank() - wait until the next frame begins
 * @device: the device
 * @frame: receives that frame's number; may be NULL
 *
 * Context: Sleeps until the next vblank.
 * Return: 0, -EINTR if a signal handler ran, or another error.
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
 * vcrtc_get_number() - read a register that is not a list, as the number that the ioctls use
 * @device: the device
 * @name: such as "source1.pan_x"
 * @value: receives the value
 *
 * Return: 0 or an error.
 */
int vcrtc_get_number(struct vcrtc *device, const char *name, int64_t *value);

/**
 * vcrtc_save() - save a device's registers and memory as a scene
 * @device: the device
 * @path: the scene file. The memory, and any fonts, microcode and EDID, go into further
 *	files in the same folder.
 *
 * Context: Sleeps until the next vblank.
 * Return: 0 or an error. After an error, an existing scene of that name is unchanged.
 */
int vcrtc_save(struct vcrtc *device, const char *path);

/**
 * define VCRTC_CHANGE_RESET - start from the reset state
 *
 * A flag for vcrtc_change_new(). The transaction resets every register and clears the refresh
 * memory before it makes the settings and writes of the change.
 */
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
 * Setting a name again replaces its value, so one change can be reused for frame after frame.
 *
 * Return: 0 or an error. After an error, the change is as it was.
 */
int vcrtc_change_set(struct vcrtc_change *change, const char *name, const char *value);

/**
 * vcrtc_change_set_number() - add a setting from a number
 * @change: the change
 * @name: a register that is not a list
 * @value: its value, as the number that the ioctls use
 *
 * Return: 0 or an error. After an error, the change is as it was.
 */
int vcrtc_change_set_number(struct vcrtc_change *change, const char *name, int64_t value);

/**
 * vcrtc_change_write() - add a write to memory, latched with the registers
 * @change: the change
 * @start: the offset of the first byte in the refresh memory
 * @data: the bytes, which are copied
 * @size: the number of bytes
 *
 * The writes are made in the order in which they were added, after any images and data files
 * of the change have been stored.
 *
 * Return: 0 or an error.
 */
int vcrtc_change_write(struct vcrtc_change *change, uint64_t start, const void *data, size_t size);

/**
 * vcrtc_apply() - apply a change as one transaction, and wait for its vblank
 * @device: the device
 * @change: the change, which may be used again
 * @flags: VCRTC_COMMIT_TEST_ONLY, VCRTC_COMMIT_NO_WAIT, or 0
 *
 * Context: Sleeps until the previous transaction is latched and then, unless a flag says
 * otherwise, until the vblank that shows this one.
 * Return: the ``VCRTC_STATUS_*`` bits, -EINVAL if the transaction is refused, -EACCES if the
 * handle is read-only, or another error.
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

/**
 * define VCRTC_PICTURE_WHOLE - capture every row
 *
 * A flag for vcrtc_picture_capture(). The driver composes all rows, including those that it
 * knows have not changed since the last capture into this picture.
 */
#define VCRTC_PICTURE_WHOLE	(1U << 0)

/**
 * define VCRTC_PICTURE_DEEP - capture 16 bits a channel
 *
 * A flag for vcrtc_picture_capture(). vcrtc_picture_deep_pixels() then gives the code values,
 * vcrtc_picture_pixels() gives their high bytes, and vcrtc_picture_write() writes all 16 bits.
 */
#define VCRTC_PICTURE_DEEP	(1U << 1)

/**
 * define VCRTC_PICTURE_SRGB - convert an HDR or BT.2020 output to sRGB
 *
 * A flag for vcrtc_picture_capture(). If the signal is PQ, HLG or BT.2020, the picture is
 * tone-mapped so that it looks right on an ordinary monitor. Any other signal is left as it is.
 * Without the flag the picture has the signal's code values. It cannot be combined with
 * VCRTC_PICTURE_DEEP.
 */
#define VCRTC_PICTURE_SRGB	(1U << 2)

/**
 * define VCRTC_PICTURE_EVERY_FLIP - hold each page flip until the one before it has been captured
 *
 * A flag for vcrtc_picture_capture(), which VCRTC_CAPTURE_EVERY_FLIP describes.
 * vcrtc_picture_flips() tells whether a capture shows a new flip.
 */
#define VCRTC_PICTURE_EVERY_FLIP	(1U << 3)

/**
 * vcrtc_picture_capture() - capture a device's next frame
 * @picture: the picture to fill. If it holds an earlier capture from @device, only the rows
 *	that may have changed are written.
 * @device: the device
 * @flags: any of the ``VCRTC_PICTURE_`` flags
 *
 * Context: Sleeps until the next frame has been composed.
 * Return: 0, -EINTR if a signal handler ran, or another error.
 */
int vcrtc_picture_capture(struct vcrtc_picture *picture, struct vcrtc *device, unsigned int flags);

/**
 * vcrtc_picture_render() - compose what a change would show, with no device
 * @picture: the picture
 * @change: the change, which is applied to a model of the chip in its reset state
 * @memory_mb: that chip's memory in MiB, or 0 for the module's default
 * @mode: its timing after reset, such as "640x480@60", or NULL for the default
 *
 * There is no KMS and no console here, so source0 is black.
 *
 * Return: 0, -EINVAL if the change is refused, or another error.
 */
int vcrtc_picture_render(struct vcrtc_picture *picture, const struct vcrtc_change *change,
			 unsigned int memory_mb, const char *mode);

/**
 * struct vcrtc_render_options - how to render several frames; each member may be 0
 * @memory_mb: as for vcrtc_picture_render()
 * @mode: as for vcrtc_picture_render()
 * @frames: how many frames to render; 0 means 1
 * @script: a draw script. With ``bus.exact`` and ``bus.paced`` on, it starts at the first
 *	displayed dot of the first frame. Otherwise it is done before that frame.
 * @source: the source that @script draws in, 1 to 15
 * @show: called with the picture after each frame. It returns 0, or a negative errno that ends
 *	the rendering.
 * @context: the first argument of @show
 */
struct vcrtc_render_options {
	unsigned int memory_mb;
	const char *mode;
	unsigned int frames;
	const struct vcrtc_script *script;
	unsigned int source;
	int (*show)(void *context, const struct vcrtc_picture *picture);
	void *context;
};

/**
 * vcrtc_picture_render_frames() - render successive frames of a change, with no device
 * @picture: receives each frame in turn, and keeps the last
 * @change: the change, which is applied to a model of the chip in its reset state
 * @options: the options
 * @size: ``sizeof(*options)``, so that a program keeps working when the structure grows
 *
 * Return: 0, -EINVAL if the change or the script is refused, or another error.
 */
int vcrtc_picture_render_frames(struct vcrtc_picture *picture, const struct vcrtc_change *change,
				const struct vcrtc_render_options *options, size_t size);

/**
 * vcrtc_picture_note() - find out why a rendered picture may not be the one that was meant
 * @picture: the picture
 *
 * Return: NULL, or one line that says that there is no signal, that the composer ignored a sync
 * that would have mattered, or why a screen is black. It is valid until the next render or capture.
 */
const char *vcrtc_picture_note(const struct vcrtc_picture *picture);

/**
 * vcrtc_picture_pixels() - get a picture's pixels and size
 * @picture: the picture
 * @width: receives its width
 * @height: receives its height
 *
 * Return: the pixels as 0xffrrggbb, with no padding between rows. The pointer is valid until
 * the next capture or render into the picture.
 */
const uint32_t *vcrtc_picture_pixels(const struct vcrtc_picture *picture, unsigned int *width,
				     unsigned int *height);

/**
 * vcrtc_picture_deep_pixels() - get the pixels of a capture with VCRTC_PICTURE_DEEP
 * @picture: the picture
 * @width: receives its width
 * @height: receives its height
 *
 * Return: the pixels as 0xffffrrrrggggbbbb, like vcrtc_picture_pixels(), or NULL if the picture
 * has only 8 bits a channel.
 */
const uint64_t *vcrtc_picture_deep_pixels(const struct vcrtc_picture *picture, unsigned int *width,
					  unsigned int *height);

/**
 * vcrtc_picture_signal() - find out what the KMS client said about the captured frame
 * @picture: the picture
 *
 * Return: the signal, also if the picture was converted to sRGB. It is all zero for a rendered
 * picture, and is valid until the next capture or render.
 */
const struct vcrtc_signal *vcrtc_picture_signal(const struct vcrtc_picture *picture);

/**
 * vcrtc_picture_flips() - count the commits that KMS had made by the captured frame
 * @picture: the picture
 *
 * Return: the count, which is the same for two captures if no page flip came between them.
 */
uint64_t vcrtc_picture_flips(const struct vcrtc_picture *picture);

/**
 * vcrtc_picture_row_changed() - check whether the last capture wrote a row
 * @picture: the picture
 * @y: the row
 *
 * Return: 0 if the row is as it was before, else 1.
 */
int vcrtc_picture_row_changed(const struct vcrtc_picture *picture, unsigned int y);

/**
 * vcrtc_picture_frame() - get the number and time of the captured frame
 * @picture: the picture
 * @time_ns: receives when that frame began, by CLOCK_MONOTONIC; may be NULL
 *
 * Return: the frame's number. Rendered frames count from 0, and have no time.
 */
uint64_t vcrtc_picture_frame(const struct vcrtc_picture *picture, uint64_t *time_ns);

/**
 * vcrtc_picture_write() - write a picture to a file
 * @picture: the picture
 * @path: a name that ends in .png or .ppm, or "-" for PPM on standard output
 *
 * Return: 0 or an error. After an error, an existing file of that name is unchanged.
 */
int vcrtc_picture_write(const struct vcrtc_picture *picture, const char *path);

/**
 * define VCRTC_WAIT_RAW - look at the signal's code values
 *
 * A flag for &struct vcrtc_wait_options. Without it, frames are captured with VCRTC_PICTURE_SRGB.
 */
#define VCRTC_WAIT_RAW	(1U << 0)

/**
 * struct vcrtc_wait_options - how to wait for a picture; each member may be 0
 * @flags: 0 or VCRTC_WAIT_RAW
 * @timeout_ms: how long to wait; 0 means 10 seconds. At least one frame is looked at.
 * @x: the left edge of the region to look at
 * @y: its top edge
 * @width: its width. If all four are 0, the region is the whole picture.
 * @height: its height
 * @frames: for vcrtc_wait_still(), the number of frames without a change; 0 means 30
 * @tolerance: for a comparison with a file, by how much each channel may differ, 0 to 255
 * @diff: for vcrtc_expect(), a PNG file to write if the picture never matches. It shows the
 *	expected picture, the actual one and their difference, side by side.
 *
 * A region that is not inside the picture is not an error at once, because the mode may still
 * change.
 */
struct vcrtc_wait_options {
	unsigned int flags;
	unsigned int timeout_ms;
	unsigned int x;
	unsigned int y;
	unsigned int width;
	unsigned int height;
	unsigned int frames;
	unsigned int tolerance;
	const char *diff;
};

/**
 * vcrtc_wait_master() - wait until a DRM master shows a picture
 * @device: the device
 * @options: the options, or NULL. If they have a region, it must also not be all black.
 * @size: ``sizeof(*options)``, so that a program keeps working when the structure grows
 *
 * Context: Sleeps from vblank to vblank.
 * Return: 0, -ETIMEDOUT, -EINTR if a signal handler ran, or another error.
 */
int vcrtc_wait_master(struct vcrtc *device, const struct vcrtc_wait_options *options, size_t size);

/**
 * vcrtc_wait_change() - wait until the picture changes
 * @device: the device
 * @from: a file with the picture before the change, which is compared as by vcrtc_expect(). NULL
 *	stands for the next frame, and so misses a change that has already happened.
 * @options: the options, or NULL
 * @size: ``sizeof(*options)``
 *
 * Context: Sleeps from vblank to vblank.
 * Return: 0, -ETIMEDOUT, -EINTR if a signal handler ran, or another error.
 */
int vcrtc_wait_change(struct vcrtc *device, const char *from,
		      const struct vcrtc_wait_options *options, size_t size);

/**
 * vcrtc_wait_still() - wait until the picture has stopped changing
 * @device: the device
 * @options: the options, or NULL. Only the frames that were captured count towards their @frames.
 * @size: ``sizeof(*options)``
 *
 * Context: Sleeps from vblank to vblank.
 * Return: 0, -ETIMEDOUT, -EINTR if a signal handler ran, or another error.
 */
int vcrtc_wait_still(struct vcrtc *device, const struct vcrtc_wait_options *options, size_t size);

/**
 * vcrtc_expect() - wait until the picture matches a reference
 * @device: the device
 * @reference: a picture file, or "-" for standard input. Its transparent pixels match anything.
 *	Without a region it must be of the mode's size. With one, it is either of the region's size,
 *	or a picture of the whole screen, of which only the region counts.
 * @options: the options, or NULL
 * @size: ``sizeof(*options)``
 *
 * Context: Sleeps from vblank to vblank.
 * Return: 0, -ETIMEDOUT, -EINTR if a signal handler ran, or another error. The message for
 * -ETIMEDOUT says how many pixels of the last frame differ, where, and by how much.
 */
int vcrtc_expect(struct vcrtc *device, const char *reference,
		 const struct vcrtc_wait_options *options, size_t size);

/**
 * vcrtc_microcode_assemble() - make a program from source, or from binary microcode
 * @source: the bytes of a file, in any encoding that ``vcrtc asm`` takes
 * @size: the number of bytes
 * @type: which program to take from the source: VCRTC_BLOB_TIMING or VCRTC_BLOB_DISPLAY
 * @program: receives the program
 *
 * Return: 0 or an error, whose message gives the line and the column.
 */
int vcrtc_microcode_assemble(const void *source, size_t size, enum vcrtc_blob_type type,
			     struct vcrtc_microcode *program);

/**
 * vcrtc_microcode_read() - make a program from a file of source or binary microcode
 * @path: the file, or "-" for standard input
 * @type: VCRTC_BLOB_TIMING or VCRTC_BLOB_DISPLAY
 * @program: receives the program
 *
 * Return: 0 or an error.
 */
int vcrtc_microcode_read(const char *path, enum vcrtc_blob_type type,
			 struct vcrtc_microcode *program);

/**
 * vcrtc_microcode_disassemble() - turn a program into source that assembles to the same words
 * @program: the program
 * @type: VCRTC_BLOB_TIMING or VCRTC_BLOB_DISPLAY
 * @source: receives a string, which the caller passes to free()
 *
 * Return: 0, -EINVAL if the chip would refuse one of the words, or another error.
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
 * To animate a program, call this for each frame with different constants.
 *
 * Context: Sleeps until the vblank from which the program runs.
 * Return: 0, -EINVAL if the program is refused, -EACCES if the handle is read-only, or
 * another error.
 */
int vcrtc_microcode_set(struct vcrtc *device, enum vcrtc_blob_type type,
			const struct vcrtc_microcode *program);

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
 * @format: a printf() format that gives one line of a script, such as "dot 3 4 #ff8000"
 * @...: its arguments
 *
 * Return: 0 or an error. After an error, the script is as it was.
 */
int vcrtc_script_add(struct vcrtc_script *script, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/**
 * define VCRTC_SCRIPT_NO_WAIT - return as soon as the batch is queued
 *
 * A flag for vcrtc_script_draw(). Use vcrtc_wait_drawn() to wait later. vcrtc_close() cancels
 * whatever has not been drawn yet.
 */
#define VCRTC_SCRIPT_NO_WAIT	(1U << 0)

/**
 * vcrtc_script_draw() - draw a script as one batch, and wait until it is drawn
 * @script: the script, which may be used again
 * @device: the device
 * @source: the number of the source to draw in, 1 to 15
 * @flags: 0 or VCRTC_SCRIPT_NO_WAIT
 *
 * Context: Sleeps while the drawing queue is full and then, without VCRTC_SCRIPT_NO_WAIT,
 * until the batch is drawn.
 * Return: 0 or an error. -EINVAL means that the batch was refused and nothing was drawn.
 * -EINTR means that a signal handler ran, and the batch may still be drawn. -EACCES means that
 * the handle is read-only.
 */
int vcrtc_script_draw(const struct vcrtc_script *script, struct vcrtc *device, unsigned int source,
		      unsigned int flags);

/**
 * vcrtc_wait_drawn() - wait until every batch that this handle queued has ended
 * @device: the device
 *
 * To wait without blocking, poll vcrtc_fd() for POLLOUT instead.
 *
 * Context: Sleeps until the batches have ended.
 * Return: 0, -EINTR if a signal handler ran, or the error of a batch that stopped early.
 */
int vcrtc_wait_drawn(struct vcrtc *device);

/**
 * vcrtc_get_stats() - read the memory bus's slots and the drawing processor's counters
 * @device: the device
 * @stats: receives the figures
 * @size: ``sizeof(*stats)``, so that a program keeps working when the structure grows
 *
 * Return: 0 or an error.
 */
int vcrtc_get_stats(struct vcrtc *device, struct vcrtc_stats *stats, size_t size);

/**
 * vcrtc_profile_read() - read what a card is to be like, and check that such a card can work
 * @like: the name of a built-in profile, such as "vkms". Otherwise it is a file, or "-" for
 *	standard input, that holds a card description or the output of ``drm_info -j``. NULL
 *	stands for a card like the module's own.
 * @card: which card to take from a dump of several: its path, the end of that such as "card1" or
 *	"1", or its driver's name. Otherwise NULL.
 * @heads: the number of heads, 1 to 8, each with a connected monitor. With 0, the heads and the
 *	monitors are as @like has them.
 * @profile: receives the handle
 *
 * This needs no module and no privileges.
 *
 * Return: 0 or an error.
 */
int vcrtc_profile_read(const char *like, const char *card, unsigned int heads,
		       struct vcrtc_profile **profile);

/**
 * vcrtc_profile_free() - free a profile
 * @profile: the handle, or NULL
 */
void vcrtc_profile_free(struct vcrtc_profile *profile);

/**
 * vcrtc_profile_note() - find out how a profile differs from what it was read from
 * @profile: the profile
 * @index: the number of the note, from 0
 *
 * Return: one line, such as the formats of a dump that were left out, or NULL after the last. It
 * is valid until the profile is freed.
 */
const char *vcrtc_profile_note(const struct vcrtc_profile *profile, unsigned int index);

/**
 * vcrtc_profile_text() - turn a profile into a card description that reads back the same
 * @profile: the profile
 * @text: receives a string, which the caller passes to free()
 *
 * Return: 0 or -ENOMEM.
 */
int vcrtc_profile_text(const struct vcrtc_profile *profile, char **text);

/**
 * define VCRTC_CREATE_LOAD - load the modules and mount configfs, if that has not been done
 *
 * A flag for vcrtc_create(). It runs ``modprobe``. If it has to load vcrtc itself, it does so with
 * ``devices=0``.
 */
#define VCRTC_CREATE_LOAD	(1U << 0)

/**
 * vcrtc_create() - create a card through configfs, which usually takes root
 * @name: the card's name
 * @profile: what the card is to be like
 * @flags: 0 or VCRTC_CREATE_LOAD
 *
 * The card lasts until vcrtc_destroy(), even if the program ends. The calling thread blocks SIGINT,
 * SIGTERM, SIGHUP and SIGQUIT while it builds the card. If one of them is then pending, the card is
 * removed before the signal is delivered.
 *
 * Context: Sleeps until the card's device files exist and udev, if it runs, has dealt with them.
 * Return: N of the new /dev/dri/cardN, -EEXIST if the name is taken, -ENODEV if the module is not
 * loaded, -EINTR after one of those signals, or another error. After an error nothing is left of
 * the new card, and an older one of that name is unchanged.
 */
int vcrtc_create(const char *name, const struct vcrtc_profile *profile, unsigned int flags);

/**
 * vcrtc_destroy() - remove a card that was made through configfs, by whatever means
 * @name: the card's name
 *
 * Programs that have the card open see it unplugged. A card that was never enabled is removed too.
 *
 * Return: 0, -ENOENT if there is no such card, or another error.
 */
int vcrtc_destroy(const char *name);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* VCRTC_H */
