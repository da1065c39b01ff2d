/**
 * @class pqMeshlessStarter
 * @brief What ParaView's XML cannot say: the order of the menu, and what Apply hides and activates.
 */
#ifndef pqMeshlessStarter_h
#define pqMeshlessStarter_h

#include <QObject>

class pqMeshlessStarter : public QObject
{
  Q_OBJECT

public:
  using QObject::QObject;

  void startup();
  void shutdown() {}
};

#endif
