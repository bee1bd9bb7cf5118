/* The records are dealt out in order, in shares of bounded size. In each round every rank gathers
 * one share from the sources, column by column, and writes it into each column. */
#include "archive/writer.h"

#include "archive/objects.h"
#include "archive/skeleton.h"

/* A collective write costs some ten meetings of all ranks, and on a busy node each can take a time
 * slice. So a few ranks write only the fields in this way. Many ranks must pool the short columns
 * too, or they would contend for the same blocks of the disk. */
enum { FEW_RANKS_MOST = 16 };

/* A record, and its first row. */
typedef struct {
  size_t orbit;
  int l;
  ghz_rows row;
} cursor;

typedef struct {
  cursor begin, end;
} share;

typedef struct {
  const ghz_team *team;
  const ghz_layout *layout;
  const ghz_catalogue *catalogue;
  ghz_sources *sources;
  ghz_path path;
  size_t share_bytes;
  ghz_buffer staging;
  char *column[GHZ_COLUMNS_MOST]; /* in `staging` */
  hid_t dataset[GHZ_COLUMNS_MOST];
  haddr_t address[GHZ_COLUMNS_MOST]; /* in the file */
  hid_t collective;
} writer;

static bool is_collective(const writer *self, int extent)
{
  const bool is_field = extent == GHZ_PER_TERM || extent == GHZ_PER_EVEN_TERM;
  return self->team->size > (is_field ? 1 : FEW_RANKS_MOST);
}

/* Returns the bytes passed over. */
static size_t advance(const writer *self, cursor *at)
{
  const ghz_shape shape = self->catalogue->entry[at->orbit].shape;
  const ghz_rows rows = ghz_rows_of_record(shape, at->l);
  ghz_rows_add(&at->row, &rows);
  if (at->l++ == shape.lmax) {
    at->orbit++;
    at->l = GHZ_SUMMARY;
  }
  return ghz_rows_bytes(self->layout, &rows);
}

/* Deals a share to each rank, moves `at` past them all, and returns this rank's. */
static share deal(const writer *self, cursor *at)
{
  share mine = {*at, *at};
  for (int rank = 0; rank < self->team->size; rank++) {
    const cursor begin = *at;
    for (size_t bytes = 0; bytes < self->share_bytes && at->orbit < self->catalogue->count;) {
      bytes += advance(self, at);
    }
    if (rank == self->team->rank) { mine = (share){begin, *at}; }
  }
  return mine;
}

static size_t rows_between(const cursor *begin, const cursor *end, const ghz_stored_column *column)
{
  return end->row.of[column->extent] - begin->row.of[column->extent];
}

static ghz_status make_room(writer *self, const share *mine, ghz_error *error)
{
  size_t start[GHZ_COLUMNS_MOST] = {0}, length = 0;
  for (int c = 0; c < self->layout->count; c++) {
    const ghz_stored_column *column = &self->layout->column[c];
    start[c] = length;
    length +=
        rows_between(&mine->begin, &mine->end, column) * column->row_bytes / sizeof(double) + 1;
  }
  GHZ_TRY(ghz_buffer_resize(&self->staging, length, error));
  for (int c = 0; c < self->layout->count; c++) {
    self->column[c] = (char *)(self->staging.data + start[c]);
  }
  return GHZ_OK;
}

static ghz_status gather(writer *self, const share *mine, ghz_error *error)
{
  GHZ_TRY(make_room(self, mine, error));
  ghz_parts parts;
  for (cursor at = mine->begin; at.orbit != mine->end.orbit || at.l != mine->end.l;
       advance(self, &at)) {
    const ghz_entry *entry = &self->catalogue->entry[at.orbit];
    ghz_parts_measure(self->layout, entry->shape, at.l, &parts);
    for (int c = parts.begin; c < parts.end; c++) {
      const ghz_stored_column *column = &self->layout->column[c];
      parts.part[c].iov_base =
          self->column[c] + rows_between(&mine->begin, &at, column) * column->row_bytes;
    }
    GHZ_TRY(ghz_sources_read(self->sources, entry, at.l, &parts, error));
  }
  return GHZ_OK;
}

/* When a call fails under MPI-IO, HDF5 may skip collective steps in which the other ranks wait. */
static ghz_status end_writing(const writer *self, ghz_scope *scope, ghz_error *error)
{
  const ghz_status status = ghz_scope_end_writing(scope, self->path.text, error);
  return status != GHZ_OK && self->team->size > 1 ? GHZ_ERROR_MPI : status;
}

static ghz_status write_column(const writer *self, int c, const share *mine, ghz_error *error)
{
  const ghz_stored_column *column = &self->layout->column[c];
  ghz_scope scope;
  ghz_scope_begin(&scope);
  const ghz_selection rows =
      ghz_select_rows(&scope, self->dataset[c], mine->begin.row.of[column->extent],
                      rows_between(&mine->begin, &mine->end, column));
  const hid_t transfer = is_collective(self, column->extent) ? self->collective : H5P_DEFAULT;
  ghz_check(&scope, H5Dwrite(self->dataset[c], ghz_element_type(&scope, column->holds), rows.memory,
                             rows.file, transfer, self->column[c]));
  return end_writing(self, &scope, error);
}

/* The disk works while the next round is gathered, and memory is reused instead of filled. A
 * column's last block must stay, or the next write would wait for the disk to read it back. */
static void shed(const writer *self, const cursor *begin, const cursor *end)
{
  enum { STEP = 1 << 19 };
  ghz_range ranges[GHZ_COLUMNS_MOST];
  int count = 0;
  for (int c = 0; c < self->layout->count; c++) {
    const ghz_stored_column *column = &self->layout->column[c];
    const size_t before = begin->row.of[column->extent] * column->row_bytes / STEP;
    const size_t steps = end->row.of[column->extent] * column->row_bytes / STEP;
    if (steps > before) { ranges[count++] = (ghz_range){self->address[c], steps * STEP}; }
  }
  ghz_file_shed(self->path.text, ranges, count);
}

/* Moves `at` past the round. */
static ghz_status write_round(writer *self, cursor *at, ghz_error *error)
{
  const cursor begin = *at;
  const share mine = deal(self, at);
  GHZ_TRY(ghz_team_agree(self->team, gather(self, &mine, error), error));
  for (int c = 0; c < self->layout->count; c++) {
    if (rows_between(&begin, at, &self->layout->column[c]) == 0) { continue; }
    GHZ_TRY(write_column(self, c, &mine, error));
  }
  if (at->orbit < self->catalogue->count) { shed(self, &begin, at); }
  return GHZ_OK;
}

/* Small shares stay in the cache, and start the disk sooner. They grow only to spare meetings. */
static size_t choose_share_bytes(const writer *self)
{
  enum { SHARE_BYTES = 4 << 20, SHARE_BYTES_MOST = 32 << 20, ROUNDS = 8 };
  const ghz_rows rows = ghz_catalogue_rows(self->catalogue, NULL);
  const size_t each = ghz_rows_bytes(self->layout, &rows) / self->team->size + 1;
  if (each < SHARE_BYTES) { return each; }
  const bool meets_often = self->team->size > 1 && self->layout->row_bytes[GHZ_PER_TERM] > 0;
  if (!meets_often || each / ROUNDS < SHARE_BYTES) { return SHARE_BYTES; }
  return each / ROUNDS < SHARE_BYTES_MOST ? each / ROUNDS : SHARE_BYTES_MOST;
}

static ghz_status write_rounds(writer *self, ghz_watch watch, ghz_error *error)
{
  self->share_bytes = choose_share_bytes(self);
  for (cursor at = {.l = GHZ_SUMMARY};;) {
    GHZ_TRY(write_round(self, &at, error));
    if (at.orbit == self->catalogue->count) { return GHZ_OK; }
    const bool stops = watch.should_stop && watch.should_stop(watch.context);
    GHZ_TRY(ghz_team_agree(self->team, stops ? ghz_stopped(error) : GHZ_OK, error));
  }
}

static void open_draft(writer *self, ghz_scope *scope)
{
  const hid_t access = ghz_file_access(scope);
  /* The writes are large already, and HDF5's own buffer would only read and copy. */
  ghz_check(scope, H5Pset_sieve_buf_size(access, 0));
  if (self->team->size > 1) {
    ghz_check(scope, H5Pset_fapl_mpio(access, self->team->comm, MPI_INFO_NULL));
    ghz_check(scope, H5Pset_all_coll_metadata_ops(access, self->team->size > FEW_RANKS_MOST));
    self->collective = ghz_keep(scope, H5Pcreate(H5P_DATASET_XFER));
    ghz_check(scope, H5Pset_dxpl_mpio(self->collective, H5FD_MPIO_COLLECTIVE));
  }
  const hid_t file = ghz_keep(scope, H5Fopen(self->path.text, H5F_ACC_RDWR, access));
  for (int c = 0; c < self->layout->count; c++) {
    self->dataset[c] = ghz_keep(scope, H5Dopen2(file, self->layout->column[c].name, H5P_DEFAULT));
    self->address[c] = H5Dget_offset(self->dataset[c]);
  }
}

static ghz_status fill_draft(writer *self, ghz_watch watch, ghz_error *error)
{
  ghz_scope scope;
  ghz_scope_begin(&scope);
  open_draft(self, &scope);
  const ghz_status status = scope.has_failed ? GHZ_OK : write_rounds(self, watch, error);
  ghz_buffer_release(&self->staging);
  if (status == GHZ_ERROR_MPI || (scope.has_failed && self->team->size > 1)) {
    ghz_scope_abandon(&scope); /* closing is collective too */
  }
  const ghz_status closed = end_writing(self, &scope, status == GHZ_OK ? error : NULL);
  GHZ_TRY(status);
  GHZ_TRY(closed);
  return self->team->rank == 0 ? GHZ_OK : ghz_file_sync(self->path.text, error);
}

/* The causes of failed orbits must be read while their journals exist. */
static ghz_status publish(ghz_checkpoint *checkpoint, ghz_sources *sources,
                          const ghz_catalogue *catalogue, ghz_error *error)
{
  const ghz_status status = ghz_sources_report_failures(sources, catalogue, error);
  if (status != GHZ_ERROR_NUMERICAL) { GHZ_TRY(status); }
  ghz_sources_release(sources);
  GHZ_TRY(ghz_checkpoint_publish(checkpoint, error));
  return status;
}

ghz_status ghz_archive_write(const ghz_team *team, ghz_checkpoint *checkpoint, ghz_sources *sources,
                             const ghz_catalogue *catalogue, ghz_watch watch, ghz_error *error)
{
  writer self = {
      .team = team, .layout = sources->layout, .catalogue = catalogue, .sources = sources};
  ghz_status status = GHZ_OK;
  if (team->rank == 0) {
    self.path = checkpoint->draft;
    status = ghz_skeleton_create(self.path.text, self.layout, catalogue, error);
  }
  GHZ_TRY(ghz_team_agree(team, status, error));
  GHZ_TRY(ghz_team_broadcast(team, &self.path, sizeof self.path, error));
  status = fill_draft(&self, watch, error);
  ghz_sources_release(sources);
  GHZ_TRY(ghz_team_agree(team, status, error));
  if (team->rank == 0) { status = publish(checkpoint, sources, catalogue, error); }
  return ghz_team_agree(team, status, error);
}
