# For clients and browsers: any coordinator that is ready.
apiVersion: v1
kind: Service
metadata:
  name: renderfarm
spec:
  selector: {app.kubernetes.io/name: renderfarm, app.kubernetes.io/component: coordinator}
  ports:
    - {name: api, port: 7400, targetPort: api, appProtocol: https}
---
# A name for each coordinator, ready or not. A client can use it if `renderfarm certs` was given it as a --host.
apiVersion: v1
kind: Service
metadata:
  name: renderfarm-coordinators
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: renderfarm, app.kubernetes.io/component: coordinator}
  ports:
    - {name: api, port: 7400, targetPort: api, appProtocol: https}
