#include "pqMeshlessStarter.h"

#include <pqActiveObjects.h>
#include <pqApplicationCore.h>
#include <pqCoreUtilities.h>
#include <pqDataRepresentation.h>
#include <pqObjectBuilder.h>
#include <pqOutputPort.h>
#include <pqPipelineFilter.h>
#include <pqRenderView.h>
#include <pqServerManagerModel.h>
#include <vtkDataObject.h>
#include <vtkNew.h>
#include <vtkPVDataInformation.h>
#include <vtkSMParaViewPipelineControllerWithRendering.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>

#include <QMenu>

#include <QTimer>

#include <functional>

namespace
{
// Unless `owner` is deleted first.
void DoLater(QObject* owner, int milliseconds, const std::function<void()>& action)
{
  auto* timer = new QTimer(owner);
  timer->setSingleShot(true);
  QObject::connect(timer, &QTimer::timeout, owner, action);
  QObject::connect(timer, &QTimer::timeout, timer, &QObject::deleteLater);
  timer->start(milliseconds);
}

// ParaView sorts a category by name, and may fill it anew whenever its menu opens.
void PutJobsFirst(QMenu* filters)
{
  auto* menu = filters->findChild<QMenu*>("Meshless");
  if (!menu)
  {
    return;
  }
  QList<QAction*> jobs;
  for (const char* name : { "MeshlessResampleToImage", "MeshlessContour", "MeshlessCriticalPoints",
         "MeshlessSpectralExtension" })
  {
    for (QAction* entry : menu->actions())
    {
      if (entry->objectName() == name)
      {
        jobs.append(entry);
      }
    }
  }
  if (!jobs.isEmpty() && menu->actions().first() != jobs.first())
  {
    for (QAction* job : jobs)
    {
      menu->removeAction(job);
    }
    menu->insertActions(menu->insertSeparator(menu->actions().value(0)), jobs);
  }
}

// The chart of a persistence diagram opens beside the points. Were it left active, the next filter
// would be drawn into it.
void ReturnToPoints(pqDataRepresentation* shown)
{
  pqPipelineSource* source = shown->getInput();
  if (!source || QString(source->getProxy()->GetXMLName()) != "MeshlessCriticalPoints" ||
    !shown->getView() || qobject_cast<pqRenderView*>(shown->getView()))
  {
    return;
  }
  for (pqView* view : source->getViews())
  {
    if (auto* scene = qobject_cast<pqRenderView*>(view))
    {
      pqActiveObjects::instance().setActiveView(scene);
      // It is half as wide once the window has been laid out anew.
      DoLater(scene, 100, [scene]() { scene->resetCamera(); });
    }
  }
}

// Contour lines belong on their map, so their hints keep the input shown. Iso-surfaces would be
// hidden inside it.
void UncoverSurfaces(pqPipelineFilter* contour)
{
  pqOutputPort* input = contour->getAnyInput();
  vtkPVDataInformation* data = contour->getOutputPort(0)->getDataInformation();
  if (!input || !data->GetArrayInformation("Normals", vtkDataObject::POINT))
  {
    return;
  }
  for (pqView* view : contour->getViews())
  {
    pqDataRepresentation* cover = input->getRepresentation(view);
    if (cover &&
      QString(vtkSMPropertyHelper(cover->getProxy(), "Representation", true).GetAsString()) !=
        "Outline")
    {
      vtkNew<vtkSMParaViewPipelineControllerWithRendering>()->Hide(
        input->getSourceProxy(), input->getPortNumber(), view->getViewProxy());
    }
  }
}

void WatchFirstApply(pqPipelineSource* created)
{
  auto* contour = qobject_cast<pqPipelineFilter*>(created);
  if (!contour || QString(contour->getProxy()->GetXMLName()) != "MeshlessContour")
  {
    return;
  }
  auto* watcher = new QObject(contour);
  QObject::connect(contour, &pqProxy::modifiedStateChanged, watcher,
    [contour, watcher]()
    {
      if (contour->modifiedState() == pqProxy::UNMODIFIED)
      {
        QObject::disconnect(contour, nullptr, watcher, nullptr);
        UncoverSurfaces(contour);
      }
    });
}
}

void pqMeshlessStarter::startup()
{
  // The main window may not have its menus yet.
  DoLater(this, 0,
    [this]()
    {
      QWidget* window = pqCoreUtilities::mainWidget();
      if (auto* filters = window ? window->findChild<QMenu*>("menuFilters") : nullptr)
      {
        connect(filters, &QMenu::aboutToShow, this, [filters]() { PutJobsFirst(filters); });
      }
    });
  connect(pqApplicationCore::instance()->getObjectBuilder(), &pqObjectBuilder::filterCreated, this,
    WatchFirstApply);
  connect(pqApplicationCore::instance()->getServerManagerModel(),
    &pqServerManagerModel::representationAdded, this,
    [](pqRepresentation* added)
    {
      auto* shown = qobject_cast<pqDataRepresentation*>(added);
      if (shown && !pqApplicationCore::instance()->isLoadingState())
      {

        DoLater(shown, 0, [shown]() { ReturnToPoints(shown); });
      }
    });
}
