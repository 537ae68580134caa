/* SPDX-License-Identifier: GPL-2.0-only */
/* What the command needs to know about a picture, beyond the public interface. */
#ifndef VCRTC_LIB_PICTURE_H
#define VCRTC_LIB_PICTURE_H

#include "errors.h"

/**
 * vcrtc_picture_timing() - get the timing of a rendered picture
 * @picture: a picture that was rendered, and not captured
 *
 * Return: the timing, which gives a video its exact rate.
 */
const struct vcrtc_timing *vcrtc_picture_timing(const struct vcrtc_picture *picture);

/**
 * vcrtc_picture_coding() - find out what colours a picture's pixels stand for
 * @picture: the picture
 *
 * Return: the signal if the pixels are its code values, or one that is all zero if they have been
 * converted to sRGB.
 */
const struct vcrtc_signal *vcrtc_picture_coding(const struct vcrtc_picture *picture);

#endif
