// Clp's C interface cannot keep its work areas between solves.
#include <ClpSimplex.hpp>

extern "C" {

void *clp_new(int rows, int cols, const int *ptr, const int *idx, const double *val, const double *colLower,
              const double *colUpper, const double *cost, const double *rowLower, const double *rowUpper) {
	ClpSimplex *model = new ClpSimplex;
	model->setLogLevel(0);
	model->loadProblem(cols, rows, ptr, idx, val, colLower, colUpper, cost, rowLower, rowUpper);
	return model;
}

void clp_free(void *model) { delete static_cast<ClpSimplex *>(model); }

void clp_set_bounds(void *model, int col, double lower, double upper) {
	static_cast<ClpSimplex *>(model)->setColumnBounds(col, lower, upper);
}

unsigned char *clp_statuses(void *model) { return static_cast<ClpSimplex *>(model)->statusArray(); }

int clp_dual(void *handle, int options, double *objective, int *pivots) {
	ClpSimplex *model = static_cast<ClpSimplex *>(handle);
	model->dual(0, options);
	*objective = model->objectiveValue();
	*pivots = model->numberIterations();
	return model->status();
}
}
