#include "vtkMeshlessFieldFilter.h"

#include "vtkMeshlessFit.h"
#include "vtkMeshlessSamples.h"

#include <vtkDataSet.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <tuple>

static_assert(int{ vtkMeshlessFieldFilter::LOCAL_LEAST_SQUARES } == MF_METHOD_LOCAL_LEAST_SQUARES &&
    int{ vtkMeshlessFieldFilter::WENDLAND } == MF_KERNEL_WENDLAND,
  "The enumerations are passed to libmeshless as they are.");

struct vtkMeshlessFieldFilter::Cache
{
  // The settings, the arrays' names, and each block's time of modification.
  using Key = std::tuple<std::vector<double>, std::vector<std::string>, std::vector<vtkMTimeType>>;
  Key Of;
  vtkMeshlessFit Fit;
};

vtkMeshlessFieldFilter::vtkMeshlessFieldFilter() = default;
vtkMeshlessFieldFilter::~vtkMeshlessFieldFilter() = default;

void vtkMeshlessFieldFilter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Method: " << this->Method << "\n"
     << indent << "Kernel: " << this->Kernel << "\n"
     << indent << "PolynomialDegree: " << this->PolynomialDegree << "\n"
     << indent << "Neighbors: " << this->Neighbors << "\n"
     << indent << "Radius: " << this->Radius << "\n"
     << indent << "ShapeParameter: " << this->ShapeParameter << "\n"
     << indent << "AxisScales: " << this->AxisScales[0] << " " << this->AxisScales[1] << " "
     << this->AxisScales[2] << "\n"
     << indent << "ValidDistance: " << this->ValidDistance << "\n";
}

int vtkMeshlessFieldFilter::FillInputPortInformation(int, vtkInformation* info)
{
  info->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataSet");
  info->Append(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkCompositeDataSet");
  return 1;
}

void vtkMeshlessFieldFilter::RequestAllSamples(vtkInformation* inputInfo)
{
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  inputInfo->Set(Pipeline::UPDATE_PIECE_NUMBER(), 0);
  inputInfo->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), 1);
  inputInfo->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
  inputInfo->Remove(Pipeline::UPDATE_EXTENT());
  if (inputInfo->Has(Pipeline::WHOLE_EXTENT()))
  {
    inputInfo->Set(Pipeline::UPDATE_EXTENT(), inputInfo->Get(Pipeline::WHOLE_EXTENT()), 6);
  }
}

int vtkMeshlessFieldFilter::RequestUpdateExtent(
  vtkInformation*, vtkInformationVector** inputs, vtkInformationVector*)
{
  RequestAllSamples(inputs[0]->GetInformationObject(0));
  return 1;
}

const vtkMeshlessFit& vtkMeshlessFieldFilter::Fit(vtkMeshlessCall& call, vtkDataObject* input,
  const std::vector<std::string>& arrays, double progress)
{
  const double* scales = this->AxisScales;
  Cache::Key key{ { 1.0 * this->Method, 1.0 * this->Kernel, 1.0 * this->PolynomialDegree,
                    1.0 * this->Neighbors, this->Radius, this->ShapeParameter, scales[0], scales[1],
                    scales[2], this->ValidDistance },
    arrays, {} };
  for (vtkDataSet* block : vtkMeshlessSamples::GetBlocks(input))
  {
    // The block's own time tells it from another that shares its newest array.
    std::get<2>(key).push_back(block->vtkObject::GetMTime());
    std::get<2>(key).push_back(block->GetMTime());
  }
  if (this->Cached && this->Cached->Of == key)
  {
    return this->Cached->Fit;
  }
  this->Cached.reset();

  const vtkMeshlessHandle<mf_options> options(mf_options_create(), mf_options_destroy);
  if (!options)
  {
    throw std::bad_alloc();
  }
  mf_options_set_method(options.get(), static_cast<mf_method>(this->Method));
  mf_options_set_kernel(options.get(), static_cast<mf_kernel>(this->Kernel));
  mf_options_set_degree(options.get(), this->PolynomialDegree);
  mf_options_set_neighbors(options.get(), this->Neighbors);
  mf_options_set_radius(options.get(), this->Radius);
  mf_options_set_shape(options.get(), this->ShapeParameter);
  mf_options_set_axis_scales(options.get(), scales[0], scales[1], scales[2]);
  mf_options_set_valid_distance(options.get(), this->ValidDistance);
  this->Cached = std::make_unique<Cache>(
    Cache{ key, vtkMeshlessFit(call, input, arrays, options.get(), progress) });
  return this->Cached->Fit;
}
