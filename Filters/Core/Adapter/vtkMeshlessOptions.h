// The settings of a fit, with those that depend on the samples.
#ifndef vtkMeshlessOptions_h
#define vtkMeshlessOptions_h

#include "Calls/vtkMeshlessCall.h"

#include <meshless/options.h>

#include <vtkDoubleArray.h>
#include <vtkSmartPointer.h>

#include <array>
#include <string>
#include <vector>

class vtkMeshlessSamples;

class MESHLESSCORE_EXPORT vtkMeshlessOptions
{
public:
  vtkMeshlessOptions();
  vtkMeshlessOptions(const double scales[3], bool estimatesScales, std::string weightsName);

  mf_options* Get() const { return this->Handle.get(); }
  const std::string& GetWeightsName() const { return this->WeightsName; }
  const std::array<double, 3>& GetScales() const { return this->Scales; }
  vtkDoubleArray* GetWeights() const { return this->Weights; }

  // The arrays that are named as categories and as angles, and whether ids are categories too.
  struct Kinds
  {
    std::vector<std::string> Categories, Angles;
    bool IncludesIds = false;
  };
  const Kinds& GetKinds() const { return this->ArrayKinds; }
  void SetKinds(Kinds kinds) { this->ArrayKinds = std::move(kinds); }

  // Differs between options that may give different fits of the same samples.
  std::vector<double> GetKey() const;

  // Their first component counts. Null gives all samples the same.
  void SetWeights(vtkDoubleArray* weights);

  // Takes these samples' weights, if they have that array. With values, whose first component
  // counts, it also estimates the scales if that is wanted.
  void Adapt(vtkMeshlessCall& call, const vtkMeshlessSamples& samples, vtkDoubleArray* values);

private:
  vtkMeshlessHandle<mf_options> Handle;
  std::array<double, 3> Scales{ 1, 1, 1 };
  bool EstimatesScales = false;
  std::string WeightsName;
  Kinds ArrayKinds;
  vtkSmartPointer<vtkDoubleArray> Weights;
};

#endif
