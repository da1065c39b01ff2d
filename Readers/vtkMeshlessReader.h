/**
 * @class vtkMeshlessReader
 * @brief The base of the Meshless readers: a parser in C fills arrays, which VTK takes over.
 *
 * A file that is missing, empty, cut short or malformed gives one error, with the line or the
 * offset, and an empty output. The first piece gets all the data.
 */
#ifndef vtkMeshlessReader_h
#define vtkMeshlessReader_h

#include "MeshlessReadersModule.h"

#include <vtkDataObjectAlgorithm.h>

class vtkDataSet;
struct mf_context;
struct mf_dataset;
struct mf_portion;

class MESHLESSREADERS_EXPORT vtkMeshlessReader : public vtkDataObjectAlgorithm
{
public:
  vtkAbstractTypeMacro(vtkMeshlessReader, vtkDataObjectAlgorithm);
  vtkMeshlessReader(const vtkMeshlessReader&) = delete;
  void operator=(const vtkMeshlessReader&) = delete;
  void PrintSelf(ostream& os, vtkIndent indent) override;

  vtkSetFilePathMacro(FileName);
  vtkGetFilePathMacro(FileName);

  /// 1 if the file's content is of this reader's format. With MESHLESS_LEAVE_SHARED_ENDINGS=1 in
  /// the environment, 0 for every ending that ParaView has a reader for.
  int CanReadFile(VTK_FILEPATH const char* path);

protected:
  vtkMeshlessReader();
  ~vtkMeshlessReader() override;

  virtual bool Recognizes(mf_context* context, const char* path) const = 0;
  /// Returns an mf_status. A format that is not cut into portions gives all to the first.
  virtual int Parse(mf_context* context, const mf_portion& portion, mf_dataset* dataset) const = 0;
  /// Hands the arrays, and the points and faces if the output takes them, over to the output.
  virtual void Fill(mf_dataset& dataset, vtkDataSet* output) const;

  int FillOutputPortInformation(int port, vtkInformation* info) override;
  int RequestInformation(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
  int RequestData(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

  char* FileName = nullptr;
};

#endif
