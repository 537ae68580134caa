// SPDX-License-Identifier: GPL-2.0-only
/* Chooses a video's format, and sends its Y4M frames to the file or to ffmpeg. */
#include "file.h"
#include "picture.h"
#include "tone_map.h"
#include "video.h"

static bool is_mp4(const char *path)
{
	return vcrtc_file_has_extension(path, ".mp4");
}

static bool is_compressed(const char *path)
{
	return is_mp4(path) || vcrtc_file_has_extension(path, ".webm");
}

bool video_has_extension(const char *path)
{
	return vcrtc_file_has_extension(path, ".y4m") || is_compressed(path);
}

int video_open(struct video *video, const char *path)
{
	*video = (struct video){ .path = path };
	return vcrtc_output_open(&video->out, path);
}

int video_start(struct video *video, const struct vcrtc_picture *picture,
		const struct vcrtc_timing *timing)
{
	struct y4m_format *format = &video->y4m.format;
	struct y4m *y4m = &video->y4m;
	int error;

	/*
	 * Y4M has no tag for the matrix, so each depth has one, whatever the signal. At 10 bits
	 * the full range keeps every code value of a grey.
	 */
	format->deep = vcrtc_picture_deep_pixels(picture, &format->width, &format->height);
	format->full_range = format->deep;
	format->matrix = format->deep ? Y4M_BT2020 : Y4M_BT601;
	video->coding = *vcrtc_picture_coding(picture);

	if (!is_compressed(video->path)) {
		y4m->fd = fileno(video->out.stream);
		y4m->name = video->out.path ?: "standard output";
		y4m->may_truncate = !video->out.in_place;
		return y4m_start(y4m, timing);
	}
	error = ffmpeg_start(&video->ffmpeg, is_mp4(video->path) ? FFMPEG_MP4 : FFMPEG_WEBM,
			     &video->out, &video->coding, format);
	if (error)
		return error;
	y4m->fd = video->ffmpeg.input;
	y4m->name = "ffmpeg";
	return y4m_start(y4m, timing);
}

void video_convert(struct video *video, const struct vcrtc_picture *picture)
{
	const struct vcrtc_signal *first = &video->coding, *now = vcrtc_picture_coding(picture);

	if (!vcrtc_signal_is_srgb(first) || !vcrtc_signal_is_srgb(now))
		video->recoded |= first->eotf != now->eotf ||
				  vcrtc_signal_is_bt2020(first) != vcrtc_signal_is_bt2020(now);
	y4m_convert(&video->y4m, picture);
}

int video_write(struct video *video)
{
	return y4m_write(&video->y4m);
}

int video_close(struct video *video, int error)
{
	y4m_free(&video->y4m);
	return vcrtc_output_close(&video->out, ffmpeg_finish(&video->ffmpeg, error));
}
