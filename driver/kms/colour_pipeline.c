// SPDX-License-Identifier: GPL-2.0-only
/*
 * The colour pipeline of a plane, on kernels that have colorops. This file only declares the
 * operations and translates their states: chip/compose/pipeline.c has the arithmetic.
 */
#include <drm/drm_atomic.h>

#include "kms/objects.h"

/* A pipeline in the chip's terms, and a reference to the blob of each of its tables. */
struct vcrtc_kms_pipeline {
	struct vcrtc_pipeline base;
	struct drm_property_blob *blobs[VCRTC_MAX_COLOUR_OPS];
};

void vcrtc_pipeline_free(struct vcrtc_kms_pipeline *pipeline)
{
	unsigned int i;

	for (i = 0; pipeline && i < pipeline->base.count; i++)
		drm_property_blob_put(pipeline->blobs[i]);
	kfree(pipeline);
}

#ifdef VCRTC_HAVE_COLOROP

#include <drm/drm_colorop.h>

#define VCRTC_CUBE_SIZE		17

static_assert(DRM_COLOROP_1D_CURVE_SRGB_EOTF == (int)VCRTC_CURVE_SRGB &&
	      DRM_COLOROP_1D_CURVE_PQ_125_EOTF == (int)VCRTC_CURVE_PQ &&
	      DRM_COLOROP_1D_CURVE_BT2020_INV_OETF == (int)VCRTC_CURVE_BT2020 &&
	      DRM_COLOROP_1D_CURVE_GAMMA22_INV == (int)VCRTC_CURVE_GAMMA22_INVERSE);

/*
 * A client bypasses what it does not need. That leaves vkms's curve, two matrices and curve, or
 * the usual hardware's decoding, gamut mapping, shaper, 3D table and encoding.
 */
static const enum drm_colorop_type vcrtc_colorop_types[VCRTC_MAX_COLOUR_OPS] = {
	DRM_COLOROP_1D_CURVE, DRM_COLOROP_MULTIPLIER, DRM_COLOROP_CTM_3X4, DRM_COLOROP_CTM_3X4,
	DRM_COLOROP_1D_CURVE, DRM_COLOROP_1D_LUT, DRM_COLOROP_3D_LUT,
	DRM_COLOROP_1D_CURVE, DRM_COLOROP_1D_LUT,
};

static const struct drm_colorop_funcs vcrtc_colorop_funcs = {
	.destroy = drm_colorop_destroy,
};

static int vcrtc_colorop_init(struct drm_colorop *op, struct drm_plane *plane,
			      enum drm_colorop_type type)
{
	const struct drm_colorop_funcs *funcs = &vcrtc_colorop_funcs;
	const u32 flags = DRM_COLOROP_FLAG_ALLOW_BYPASS;
	struct drm_device *drm = plane->dev;

	switch (type) {
	case DRM_COLOROP_1D_CURVE:
		return drm_plane_colorop_curve_1d_init(drm, op, plane, funcs,
						       BIT(VCRTC_CURVES) - 1, flags);
	case DRM_COLOROP_MULTIPLIER:
		return drm_plane_colorop_mult_init(drm, op, plane, funcs, flags);
	case DRM_COLOROP_CTM_3X4:
		return drm_plane_colorop_ctm_3x4_init(drm, op, plane, funcs, flags);
	case DRM_COLOROP_1D_LUT:
		return drm_plane_colorop_curve_1d_lut_init(drm, op, plane, funcs,
							   VCRTC_MAX_LUT_SIZE,
							   DRM_COLOROP_LUT1D_INTERPOLATION_LINEAR,
							   flags);
	default:
		return drm_plane_colorop_3dlut_init(drm, op, plane, funcs, VCRTC_CUBE_SIZE,
						    DRM_COLOROP_LUT3D_INTERPOLATION_TETRAHEDRAL,
						    flags);
	}
}

int vcrtc_pipeline_init(struct drm_plane *plane)
{
	struct drm_colorop *op, *previous = NULL;
	char name[DRM_PROP_NAME_LEN];
	struct drm_prop_enum_list choice = { .name = name };
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(vcrtc_colorop_types); i++, previous = op) {
		op = kzalloc(sizeof(*op), GFP_KERNEL);
		if (!op)
			return -ENOMEM;
		ret = vcrtc_colorop_init(op, plane, vcrtc_colorop_types[i]);
		if (ret) {
			/* Once an operation has a device, that device's clean-up frees it. */
			if (!op->dev)
				kfree(op);
			return ret;
		}
		if (previous)
			drm_colorop_set_next_property(previous, op);
		else
			choice.type = op->base.id;
	}
	snprintf(name, sizeof(name), "Color Pipeline %d", choice.type);
	return drm_plane_create_color_pipeline_property(plane, &choice, 1);
}

bool vcrtc_pipelines_have_states(struct drm_device *drm)
{
	struct drm_colorop *op;

	drm_for_each_colorop(op, drm)
		if (!op->state)
			return false;
	return true;
}

/* Append an operation to @pipeline. One that takes a blob does nothing without it. */
static void vcrtc_pipeline_add(struct vcrtc_kms_pipeline *pipeline,
			       const struct drm_colorop_state *state)
{
	struct vcrtc_colour_op *op = &pipeline->base.op[pipeline->base.count];
	const struct drm_colorop *colorop = state->colorop;
	const struct drm_color_ctm_3x4 *matrix;
	unsigned int i;

	if (state->bypass || (colorop->data_property && !state->data))
		return;

	switch (colorop->type) {
	case DRM_COLOROP_1D_CURVE:
		op->type = VCRTC_COLOUR_CURVE;
		op->curve = (enum vcrtc_curve)state->curve_1d_type;
		break;
	case DRM_COLOROP_MULTIPLIER:
		op->type = VCRTC_COLOUR_MULTIPLIER;
		op->factor[0][0] = vcrtc_from_sign_magnitude(state->multiplier);
		break;
	case DRM_COLOROP_CTM_3X4:
		op->type = VCRTC_COLOUR_MATRIX;
		matrix = state->data->data;
		for (i = 0; i < ARRAY_SIZE(matrix->matrix); i++)
			op->factor[i / 4][i % 4] = vcrtc_from_sign_magnitude(matrix->matrix[i]);
		break;
	default:
		/* DRM has checked the blob's size. */
		op->type = colorop->type == DRM_COLOROP_1D_LUT ? VCRTC_COLOUR_LUT32 :
								 VCRTC_COLOUR_LUT3D;
		op->size = colorop->size;
		op->table = state->data->data;
		pipeline->blobs[pipeline->base.count] = drm_property_blob_get(state->data);
	}
	pipeline->base.count++;
}

/* The previous scanout keeps its blobs alive, so equal addresses mean equal tables. */
static u64 vcrtc_pipeline_version(const struct vcrtc_pipeline *pipeline,
				  const struct vcrtc_scanout *previous, unsigned int slot)
{
	const struct vcrtc_plane *old = previous ? vcrtc_plane_at(&previous->planes, slot) : NULL;

	if (old && old->pipeline && !memcmp(old->pipeline, pipeline, sizeof(*pipeline)))
		return old->pipeline_version;
	return vcrtc_colour_new_version();
}

/* An operation that is not in the commit keeps its state, which the lock of its plane guards. */
int vcrtc_scanout_set_pipeline(struct vcrtc_kms_scanout *scanout, unsigned int slot,
			       const struct vcrtc_crtc_state *crtc,
			       const struct drm_plane_state *state)
{
	struct vcrtc_planes *planes = &scanout->base.planes;
	struct vcrtc_plane *plane = slot ? &planes->upper[slot - 1] : &planes->primary;
	struct vcrtc_kms_pipeline *pipeline;
	struct drm_colorop *op;
	int ret;

	if (!state->color_pipeline)
		return 0;
	ret = drm_modeset_lock(&state->plane->mutex, crtc->base.state->acquire_ctx);
	if (ret)
		return ret;
	pipeline = kzalloc(sizeof(*pipeline), GFP_KERNEL);
	if (!pipeline)
		return -ENOMEM;
	scanout->pipeline[slot] = pipeline;

	for (op = state->color_pipeline; op; op = op->next)
		vcrtc_pipeline_add(pipeline,
				   drm_atomic_get_new_colorop_state(crtc->base.state, op) ?:
					   op->state);
	if (pipeline->base.count) {
		plane->pipeline = &pipeline->base;
		plane->pipeline_version = vcrtc_pipeline_version(&pipeline->base, crtc->scanout,
								 slot);
	}
	return 0;
}

#else

int vcrtc_pipeline_init(struct drm_plane *plane)
{
	return 0;
}

bool vcrtc_pipelines_have_states(struct drm_device *drm)
{
	return true;
}

int vcrtc_scanout_set_pipeline(struct vcrtc_kms_scanout *scanout, unsigned int slot,
			       const struct vcrtc_crtc_state *crtc,
			       const struct drm_plane_state *state)
{
	return 0;
}

#endif
