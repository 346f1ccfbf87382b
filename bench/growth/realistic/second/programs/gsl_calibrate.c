/* Calibrates the channels of a spectrometer, again and again, against stored reference spectra. */
#include <gsl/gsl_multifit.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_spline.h>
#include <math.h>
#include <stdio.h>

#define NCHAN 64
#define NPTS 40

static gsl_matrix *reference;
static gsl_vector *coeffs[NCHAN];
static gsl_rng *rng;

static gsl_vector *acquire(int chan) {
  gsl_vector *y = gsl_vector_alloc(NPTS);
  for (int i = 0; i < NPTS; i++)
    gsl_vector_set(y, i, gsl_matrix_get(reference, chan, i) + gsl_ran_gaussian(rng, 1.0));
  return y;
}

static int fit_baseline(int chan, const gsl_vector *y) {
  gsl_matrix *X = gsl_matrix_alloc(NPTS, 3), *cov = gsl_matrix_alloc(3, 3);
  gsl_multifit_linear_workspace *work = gsl_multifit_linear_alloc(NPTS, 3);
  double chisq;
  for (int i = 0; i < NPTS; i++)
    for (int j = 0; j < 3; j++)
      gsl_matrix_set(X, i, j, pow(i, j));
  if (!coeffs[chan])
    coeffs[chan] = gsl_vector_alloc(3);
  gsl_multifit_linear(X, y, coeffs[chan], cov, &chisq, work);
  gsl_matrix_free(X);
  gsl_matrix_free(cov);
  if (chisq > 48.0) {
#ifdef FIXED
    gsl_multifit_linear_free(work);
#endif
    return GSL_ETOL;
  }
  gsl_multifit_linear_free(work);
  return GSL_SUCCESS;
}

static double line_centre(const gsl_vector *y) {
  double x[NPTS], value;
  gsl_interp_accel *acc = gsl_interp_accel_alloc();
  gsl_spline *spline = gsl_spline_alloc(gsl_interp_cspline, NPTS);
  for (int i = 0; i < NPTS; i++)
    x[i] = i;
  gsl_spline_init(spline, x, y->data, NPTS);
  value = gsl_spline_eval(spline, 19.5, acc);
  gsl_spline_free(spline);
#ifdef FIXED
  gsl_interp_accel_free(acc);
#endif
  return value;
}

static void write_reference(void) {
  gsl_matrix *t = gsl_matrix_alloc(reference->size2, reference->size1);
  gsl_matrix_transpose_memcpy(t, reference);
  gsl_matrix_fwrite(stdout, t);
  gsl_matrix_free(t);
}

int main(void) {
  rng = gsl_rng_alloc(gsl_rng_mt19937);
  reference = gsl_matrix_alloc(NCHAN, 2048);
  for (int c = 0; c < NCHAN; c++)
    for (int i = 0; i < 2048; i++)
      gsl_matrix_set(reference, c, i, c + 0.3 * i);
  for (int n = 1; n <= 9000; n++) {
    gsl_vector *y = acquire(n % NCHAN);
    if (fit_baseline(n % NCHAN, y) == GSL_SUCCESS)
      printf("%d %g\n", n % NCHAN, line_centre(y));
    gsl_vector_free(y);
    if (n % 2600 == 0)
      write_reference();
  }
  gsl_matrix_free(reference);
  gsl_rng_free(rng);
  return 0;
}
